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
