#include <filesystem>
#include <fstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "support/run_hashflood.hpp"

namespace hashflood::test {
namespace {

/// The words of each line that is neither empty nor a comment.
std::vector<std::vector<std::string>> lines_of_words(const std::string& name) {
  std::vector<std::vector<std::string>> lines;
  std::ifstream file(FIRST_RELEASE + name);
  for (std::string line; std::getline(file, line);) {
    if (!line.empty() && !line.starts_with('#')) {
      lines.push_back(words_of(line));
    }
  }
  return lines;
}

TEST(ReleasedCommandLines, GiveWhatTheyGave) {
  const auto lines = lines_of_words("commands.txt");
  ASSERT_GT(lines.size(), 100U);
  for (const std::vector<std::string>& line : lines) {
    const auto arrow = std::find(line.begin(), line.end(), "=>");
    std::vector<std::string> words(line.begin() + 1, arrow);
    for (std::string& word : words) {
      word = word.starts_with("@/") ? FIRST_RELEASE + word.substr(2) : word;
    }
    const program_result result = run_hashflood(words);
    SCOPED_TRACE(testing::PrintToString(words));
    EXPECT_EQ(std::to_string(result.status), line.front()) << result.err;
    if (arrow != line.end()) {
      EXPECT_EQ(result.out, line.back() + "\n");
    }
  }
}

TEST(ReleasedCommandLines, KeepEveryFlagAndName) {
  const auto lines = lines_of_words("help.txt");
  ASSERT_EQ(lines.size(), 10U);
  for (const std::vector<std::string>& line : lines) {
    const std::string help = run_hashflood({line.front(), "--help"}).out;
    for (const std::string& word : line) {
      EXPECT_THAT(help, testing::ContainsRegex(" " + word + "[ ,.\n]")) << line.front();
    }
  }
}

TEST(ReleasedRecords, OpenWhole) {
  int records = 0;
  for (const auto& file : std::filesystem::directory_iterator(FIRST_RELEASE "records")) {
    const program_result reopened = run_hashflood({"report", file.path(), "--format", "json"});
    ASSERT_LE(reopened.status, 1) << reopened.err;
    EXPECT_EQ(nlohmann::json::parse(reopened.out), nlohmann::json::parse(std::ifstream(file.path())))
        << file.path();
    ++records;
  }
  EXPECT_EQ(records, 7);
}

}  // namespace
}  // namespace hashflood::test
