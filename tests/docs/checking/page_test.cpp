#include <filesystem>
#include <fstream>
#include <sstream>

#include <gmock/gmock.h>

#include "support/run_program.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;

std::string text_of(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  const std::size_t at = text.find(part);
  return at == std::string::npos ? 0 : 1 + occurrences(text.substr(at + part.size()), part);
}

TEST(CheckingPage, ShowsEachExampleFileAndNoOtherCode) {
  const std::string page = text_of(HASHFLOOD_DOCS "/checking.md");
  std::size_t files = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(HASHFLOOD_DOCS "/examples/checking")) {
    if (entry.is_regular_file()) {
      const std::string language = entry.path().extension() == ".txt" ? "cmake" : "cpp";
      EXPECT_THAT(page, HasSubstr("```" + language + "\n" + text_of(entry.path()) + "```\n")) << entry.path();
      ++files;
    }
  }
  EXPECT_GT(files, 0);
  EXPECT_EQ(occurrences(page, "```cpp") + occurrences(page, "```cmake"), files);
}

TEST(CheckingPage, TheFirstTestFailsAndItsReplayCommandFailsToo) {
  const scratch_folder keys;
  const program_result run = run_program({"env", "TMPDIR=" + keys.path(), HASHFLOOD_FAILING_EXAMPLE});
  EXPECT_EQ(run.status, 1);
#if defined(__GLIBCXX__)
  EXPECT_THAT(run.out, HasSubstr("verdict:  floods\nattack:   bucket-multiples"));
#else
  // The page shows libstdc++. With other bucket counts, an earlier attack may get there first.
  EXPECT_THAT(run.out, testing::ContainsRegex("verdict:  floods\nattack:   (bucket-)?multiples"));
#endif

  const std::size_t label = run.out.find("replay:");
  ASSERT_NE(label, std::string::npos) << run.out;
  const std::string command = run.out.substr(label + 7, run.out.find('\n', label) - label - 7);
  const program_result replay = run_program({"env", "TMPDIR=" + keys.path(), "sh", "-c", command});
  EXPECT_EQ(replay.status, 1);
  EXPECT_THAT(replay.out, HasSubstr("verdict:  floods\nattack:   replay"));
}

}  // namespace
}  // namespace hashflood::test
