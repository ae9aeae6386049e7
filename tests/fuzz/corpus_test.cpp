#include <filesystem>

#include <gtest/gtest.h>

#include <hashflood/detail/analysis/key_dump.hpp>
#include <hashflood/detail/io/input_file.hpp>

#include "targets/targets.hpp"

namespace hashflood::test {
namespace {

/// The corpus holds the fuzzers' starting points and their findings. A name says if a refusal is right.
void replay_corpus(const char* folder, bool (*exercise)(std::string_view)) {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::filesystem::path& path = entry.path();
    SCOPED_TRACE(path);
    EXPECT_EQ(exercise(detail::read_file(path, 1 << 20)), !path.filename().string().starts_with("refused-"));
    ++files;
  }
  EXPECT_GT(files, 2);
}

TEST(FuzzCorpus, KeyFiles) { replay_corpus(CORPUS "/key_file", exercise_key_file); }

TEST(FuzzCorpus, JsonDumps) { replay_corpus(CORPUS "/json_dump", exercise_json_dump); }

TEST(FuzzCorpus, GzipDumps) { replay_corpus(CORPUS "/gzip_dump", exercise_gzip_dump); }

TEST(FuzzCorpus, PatternDumps) {
  if (!detail::analyzing::has_patterns()) {
    GTEST_SKIP() << "this build has no RE2";
  }
  replay_corpus(CORPUS "/pattern_dump", exercise_pattern_dump);
}

TEST(FuzzCorpus, Records) { replay_corpus(CORPUS "/record", exercise_record); }

}  // namespace
}  // namespace hashflood::test
