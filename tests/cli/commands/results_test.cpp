// What every command's result promises a reader: the answer in its place, and lines that fit.
#include <gmock/gmock.h>

#include "command.hpp"
#include "support/run_hashflood.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string output_of(const std::string& command, std::string_view input = "") {
  return run_hashflood(words_of(command), input).out;
}

/// The last paragraph, on one line.
std::string ending_of(std::string text) {
  text.erase(0, text.rfind("\n\n") + 2);
  std::replace(text.begin(), text.end(), '\n', ' ');
  return text;
}

TEST(Results, FitEightyColumnsAndEndWithASentence) {
  const std::string keys =
      output_of("generate --hash java-string --count 300 --alphabet alnum --min-length 70");
  for (const std::string command :
       {"list", "run --hash division --sizes 64,256 --seeds 3 --defense all",
        "run --attack deletion-markers --sizes 64,128 --seeds 3",
        "run --table std-unordered-map --sizes 64,256 --seeds 3", "verify worked-values",
        "verify small-prime", "verify leaked-seed --count 64", "verify carter-wegman --prime 17 --buckets 6",
        "verify direct-addressing --broken", "analyze -", "analyze - --hash java-string --buckets 512",
        "analyze - --hash crc32 --buckets 512"}) {
    const std::string text = output_of(command, keys);
    EXPECT_TRUE(fits_a_terminal(text)) << command;
    EXPECT_THAT(ending_of(text), testing::ContainsRegex("[a-z] [a-z].*\\. $")) << command;
  }
}

TEST(Results, EachHelpFitsEightyColumns) {
  EXPECT_TRUE(fits_a_terminal(output_of("--help")));
  for (const cli::command& described : cli::command_catalogue()) {
    EXPECT_TRUE(fits_a_terminal(output_of(described.name + " --help")));
  }
}

TEST(Results, RunSaysWhetherTheCureWorks) {
  const auto ending_under = [](const std::string& defense) {
    return ending_of(output_of("run --hash division --sizes 64,256 --seeds 5 --defense " + defense));
  };
  EXPECT_THAT(ending_under("carter-wegman"), HasSubstr("Verdict: floods without a defense; the cure works "));
  EXPECT_THAT(ending_under("linear"), testing::AllOf(HasSubstr("Verdict: floods even with the defense "),
                                                     HasSubstr("not stopped by “linear” (128.5)")));
  EXPECT_THAT(ending_under("linear,seeded-hash"), HasSubstr("1 of 2 cures works"));
  EXPECT_THAT(ending_under("none"), Not(HasSubstr("cure")));
  EXPECT_THAT(ending_under("linear --table double-hashing"),
              HasSubstr("Verdict: holds without a defense, but floods with one"));
  EXPECT_THAT(output_of("run --attack deletion-markers --sizes 200,201 --seeds 3 --format junit"),
              HasSubstr("Verdict: floods"));
}

TEST(Results, AFloodInADumpIsNotCalledAFailedTestAndHasAJunitMessage) {
  const std::string keys = output_of("generate --hash java-string --count 300");
  EXPECT_THAT(output_of("analyze -", keys), Not(testing::ContainsRegex("failed|FAILED")));
  EXPECT_THAT(output_of("analyze - --format junit", keys),
              HasSubstr("<failure message=\"These keys were made to collide"));
  EXPECT_THAT(output_of("analyze - --format markdown", keys),
              testing::StartsWith("## Are these keys a flood?\n\n**Verdict: flood**\n\nThese keys"));
}

TEST(Results, ARefutationComesFirst) {
  const std::vector<std::string> lines = run_hashflood(words_of("verify direct-addressing --broken")).lines();
  EXPECT_THAT(lines.at(2), testing::StartsWith("REFUTED  steps per insert = 1"));
}

TEST(Results, RunsOfATableWithASecretCompareByTheirVerdicts) {
  const scratch_folder folder;
  const std::string run = "run --table guarded-map --sizes 256,1024 --format json";
  const std::string baseline = folder.write("old.json", output_of(run));
  std::string again = output_of(run);
  EXPECT_EQ(run_hashflood({"report", "-", "--baseline", baseline}, again).status, 0);
  again.replace(again.rfind("\"holds\""), 7, "\"floods\"");
  const program_result worse = run_hashflood({"report", "-", "--baseline", baseline}, again);
  EXPECT_EQ(worse.status, 1);
  EXPECT_THAT(worse.lines().at(2), testing::StartsWith("REGRESSION  experiment / growth / crafted keys"));
}

}  // namespace
}  // namespace hashflood::test
