#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/run_hashflood.hpp"

namespace hashflood::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

program_result verify(std::vector<std::string> words) {
  words.insert(words.begin(), "verify");
  return run_hashflood(std::move(words));
}

TEST(VerifyUnsanitized, AloneFindsEverythingAsTheTheorySays) {
  const program_result result = verify({});
  EXPECT_EQ(result.status, 0) << result.out;
  EXPECT_THAT(result.out, ContainsRegex("linear +a·x mod m with a random a is universal +refuted"));
  EXPECT_THAT(result.out, HasSubstr("Verdict: holds"));
}

TEST(Verify, PrintsTheExactWorstPair) {
  const program_result result = verify({"carter-wegman", "--prime", "17", "--buckets", "6"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, ContainsRegex("collision probability +2/17\n"));
  EXPECT_THAT(verify({"dot-product", "--buckets", "5", "--format", "json"}).out, HasSubstr("\"1/5\""));
}

TEST(Verify, RefutesBrokenFamiliesWithACounterexample) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"linear"}, "0 and 13"},
      {{"linear", "--buckets", "100"}, "0 and 100"},
      {{"carter-wegman", "--prime", "15", "--broken"}, "0 and 3"},
      {{"carter-wegman", "--prime", "17", "--key-bits", "5"}, "0 and 17"},
      {{"dot-product", "--buckets", "11", "--digits", "1", "--draw-bits", "4"}, "0 and 1"},
      {{"multiply-shift", "--broken"}, "0 and 8"},
      {{"multiply-shift", "--broken", "--sample"}, "0 and 64"}};
  for (const auto& [words, pair] : cases) {
    const program_result result = verify(words);
    EXPECT_EQ(result.status, 1) << words[0] << result.err;
    EXPECT_THAT(result.out, HasSubstr("Counterexample: keys " + pair + " collide"));
  }
}

TEST(Verify, SamplesAtFullSizeWithAStatedConfidence) {
  const program_result result =
      verify({"multiply-add-shift", "--sample", "--word-bits", "128", "--seeds", "2000"});
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, ContainsRegex("members drawn +2,000"));
  EXPECT_THAT(result.out, ContainsRegex("confidence +99.9999999%"));
}

TEST(Verify, RefusesBadInput) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"sideways"}, "valid names: worked-values, carter-wegman"},
      {{"carter-wegman", "--prime", "15"}, "15 is not; add --broken"},
      {{"carter-wegman", "--prime", "17", "--broken"}, "needs a composite"},
      {{"carter-wegman", "--prime", "1"}, "--prime must be from 2"},
      {{"carter-wegman", "--prime", "17", "--buckets", "18"}, "must not be below --buckets"},
      {{"carter-wegman", "--buckets", "0"}, "--buckets must be from 1"},
      {{"carter-wegman", "--prime", "2305843009213693951"}, "too large to enumerate"},
      {{"carter-wegman", "--prime", "17", "--seeds", "5000"}, "add --sample"},
      {{"carter-wegman", "--word-bits", "8"}, "carter-wegman has no use for --word-bits"},
      {{"dot-product", "--buckets", "6"}, "6 is not"},
      {{"multiply-shift", "--word-bits", "64"}, "too large to enumerate"},
      {{"multiply-shift", "--buckets", "6"}, "power of two"},
      {{"multiply-add-shift", "--word-bits", "4"}, "at least 5"},
      {{"tabulation", "--key-bits", "64", "--character-bits", "8"}, "too large to enumerate"},
      {{"random-oracle", "--key-bits", "64"}, "too large to enumerate"},
      {{"open-addressing", "--load", "1"}, "from 0.1 to 0.95"},
      {{"chaining", "--load", "1", "--count", "9"}, "not both"},
      {{"linear", "--broken"}, "no use for --broken"},
      {{"--prime", "17"}, "needs a claim"}};
  for (const auto& [words, cause] : cases) {
    EXPECT_TRUE(is_refusal(verify(words), cause)) << cause;
  }
}

}  // namespace
}  // namespace hashflood::test
