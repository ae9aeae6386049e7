#include <cmath>

#include <gtest/gtest.h>

#include <hashflood/detail/check/rule.hpp>
#include <hashflood/detail/check/step_counter.hpp>

namespace hashflood::detail::checking {
namespace {

cost_point with_excess(std::size_t keys, double excess, double control = 20) {
  return {keys, control + excess, control, 20};
}

TEST(Rule, ConvictsAChain) {
  EXPECT_NEAR(*excess_exponent(with_excess(1000, 500), with_excess(4000, 2000)), 1, 1e-9);
  EXPECT_TRUE(is_flood(with_excess(1000, 500), with_excess(4000, 2000)));
}

TEST(Rule, SeesAChainBehindTheCostOfLongKeys) {
  EXPECT_TRUE(is_flood(with_excess(250, 125, 9000), with_excess(1000, 500, 9000)));
}

TEST(Rule, AcquitsATreeHoweverDear) {
  EXPECT_FALSE(is_flood(with_excess(1000, 100 * std::log2(1000)), with_excess(4000, 100 * std::log2(4000))));
}

TEST(Rule, AcquitsGrowthThatIsSmallOrSudden) {
  EXPECT_FALSE(is_flood(with_excess(1000, 20), with_excess(4000, 80)));
  EXPECT_FALSE(is_flood(with_excess(1000, 1), with_excess(4000, 400)));
  EXPECT_FALSE(is_flood(with_excess(1000, -3), with_excess(4000, 400)));
}

// Most times in these two are those of Java 17's HashMap and Hashtable on a busy machine.
constexpr timed_context long_keys{575, 63'000'000};
constexpr timed_context short_keys{575, 1'000'000};

TEST(Rule, TimeAcquitsATreeThatNoiseAndCachesMakeLookSteep) {
  const cost_point in_cache{8192, 4685, 3138, 575};
  const cost_point past_cache{32'768, 9966, 3946, 575};
  EXPECT_TRUE(is_flood(in_cache, past_cache));
  EXPECT_FALSE(stands_out_in_time(in_cache, past_cache, long_keys));
  EXPECT_FALSE(stands_out_in_time({8192, 3970, 1368, 575}, {32'768, 5452, 428, 428}, short_keys));
  EXPECT_FALSE(stands_out_in_time({2048, 200, 100, 100}, {8192, 800, 100, 100}, short_keys));
}

TEST(Rule, TimeConvictsAChainEvenBehindAWarmUp) {
  EXPECT_TRUE(stands_out_in_time({8192, 76'863, 23'338, 575}, {32'768, 195'384, 12'162, 575}, long_keys));
  EXPECT_TRUE(stands_out_in_time({8192, 47'000, 5258, 575}, {32'768, 92'230, 3109, 575}, short_keys));
  EXPECT_TRUE(stands_out_in_time({250, 95, 50, 50}, {1000, 230, 50, 50}, {50, 20'000}));
}

TEST(Rule, ConfidenceBoundIsWilsons) {
  // At the bound p, the observed rate lies five standard deviations above p.
  const double p = lower_confidence_bound(195, 1024);
  EXPECT_NEAR((195.0 / 1024 - p) / std::sqrt(p * (1 - p) / 1024), 5, 1e-9);
  EXPECT_EQ(lower_confidence_bound(0, 1024), 0);
}

std::uint64_t steps_of_loop(int rounds) {
  const std::uint64_t before = steps_so_far();
  for (volatile int done = 0; done < rounds;) {
    done = done + 1;
  }
  return steps_so_far() - before;
}

TEST(StepCounter, CountsEachRoundOfALoopAndRepeatsExactly) {
  std::uint64_t (*volatile const count)(int) = steps_of_loop;  // Not inlined, so each call is the same code.
  EXPECT_GE(count(1000), 1000);
  EXPECT_EQ(count(3000) - count(2000), count(2000) - count(1000));
}

}  // namespace
}  // namespace hashflood::detail::checking
