#include <gtest/gtest.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/key_analysis.hpp>
#include <hashflood/detail/ordinary_keys.hpp>

namespace hashflood::detail {
namespace {

record analyzed(const key_list& keys, std::uint64_t buckets) {
  return analyze_keys(keys, *make_hash("division", {.buckets = buckets, .keys = kind_of(keys)}),
                      find_named(defense_catalogue(), "seeded-hash", "defense"), key_encoding::text,
                      experiment_seed{1});
}

integer_keys multiples(std::uint64_t step, std::size_t count) {
  integer_keys keys(count);
  for (std::size_t index = 0; index < count; ++index) {
    keys[index] = step * index;
  }
  return keys;
}

TEST(KeyAnalysis, OneChainIsAFloodThatTheDefenseEnds) {
  const record result = analyzed(multiples(1024, 1000), 1024);
  const data_table& comparison = result.sections[0].table("comparison");
  EXPECT_EQ(result.verdict, "flood");
  EXPECT_EQ(worst_status(result), finding_status::failed);
  EXPECT_EQ(comparison.at(0, "hit_cost"), cell(500.5));
  EXPECT_EQ(comparison.at(1, "hit_cost"), cell(1 + 999.0 / 2048));
  EXPECT_LT(comparison.at(2, "hit_cost").number(), 1.6);
  EXPECT_EQ(result.sections[0].table("fullest").at(0, "second_key"), cell("1024"));
}

TEST(KeyAnalysis, RandomKeysNeverAlarmAtAnyLoad) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    for (const std::uint64_t buckets : {1UL, 2UL, 97UL, 1024UL, 1UL << 40, ~0UL}) {
      const integer_keys keys = ordinary_integers(1 + seed * seed, 64, experiment_seed{seed});
      ASSERT_EQ(analyzed(keys, buckets).verdict, "no flood")
          << keys.size() << " keys, " << buckets << " buckets";
    }
  }
}

TEST(KeyAnalysis, FindsAFewCraftedKeysAmongManyOrdinaryOnes) {
  integer_keys keys = ordinary_integers(20'000, 64, experiment_seed{1});
  const integer_keys crafted = multiples(20'011, 100);
  keys.insert(keys.end(), crafted.begin(), crafted.end());
  EXPECT_EQ(analyzed(keys, 20'011).verdict, "flood");
}

TEST(KeyAnalysis, SkewThatHardlyHurtsIsUnevenAndPasses) {
  const record result = analyzed(multiples(2, 20'000), 1024);
  EXPECT_EQ(result.verdict, "uneven");
  EXPECT_EQ(worst_status(result), finding_status::passed);
  EXPECT_EQ(analyzed(multiples(1, 20'000), 1024).verdict, "no flood");
}

TEST(KeyAnalysis, DuplicatesAreCountedAndAreNoFlood) {
  string_keys keys(500, "same");
  keys.insert(keys.end(), {"other", std::string(40, 'x'), "other", std::string(40, 'x')});
  const record result = analyzed(keys, 101);
  EXPECT_EQ(result.verdict, "no flood");
  EXPECT_EQ(result.sections[0].fact_value("distinct"), cell(3));
  EXPECT_EQ(result.sections[0].fact_value("duplicates"), cell(501));
}

TEST(KeyAnalysis, ARandomFunctionLeavesAShareOfOneInEOfTheBucketsEmpty) {
  const record result = analyzed(multiples(1, 1000), 1000);
  const data_table& chains = result.sections[0].table("chains");
  EXPECT_EQ(chains.at(0, "buckets"), cell(0));
  EXPECT_NEAR(*chains.at(0, "random").number(), 367.695, 0.001);
  EXPECT_NEAR(*chains.at(2, "random").number(), 184.032, 0.001);
}

}  // namespace
}  // namespace hashflood::detail
