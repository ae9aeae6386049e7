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

void expect_page_shows_its_examples(const std::string& name) {
  const std::filesystem::path docs = HASHFLOOD_DOCS;
  const std::string page = text_of(docs / (name + ".md"));
  std::size_t files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(docs / "examples" / name)) {
    if (entry.is_regular_file()) {
      const std::filesystem::path extension = entry.path().extension();
      const std::string source_language = extension == ".c" ? "c" : "cpp";
      const std::string language = extension == ".txt" ? "cmake" : source_language;
      EXPECT_THAT(page, HasSubstr("```" + language + "\n" + text_of(entry.path()) + "```\n")) << entry.path();
      ++files;
    }
  }
  EXPECT_GT(files, 0);
  EXPECT_EQ(occurrences(page, "```c\n") + occurrences(page, "```cpp") + occurrences(page, "```cmake"), files);
}

TEST(CheckingPage, ShowsEachExampleFileAndNoOtherCode) { expect_page_shows_its_examples("checking"); }
TEST(ProjectsPage, ShowsEachExampleFileAndNoOtherCode) { expect_page_shows_its_examples("projects"); }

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
