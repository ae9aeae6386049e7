#include <cmath>
#include <numeric>
#include <set>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <hashflood/detail/adaptive/cost_observer.hpp>
#include <hashflood/detail/adaptive/pigeonhole.hpp>
#include <hashflood/detail/tables/chained_table.hpp>
#include <hashflood/detail/tables/open_table.hpp>
#include <hashflood/detail/theory/bucket_costs.hpp>
#include <hashflood/detail/theory/comparisons.hpp>
#include <hashflood/detail/theory/family_model.hpp>
#include <hashflood/families/multiply_shift.hpp>

namespace hashflood::detail {
namespace {

finding_status status_of_mean(const std::vector<double>& trials, relation wanted, double theory) {
  comparisons results;
  results.mean_of("cost", trials, wanted, theory);
  return results.findings("claim").front().status;
}

template <class Table>
double counted_hit_cost(const std::vector<std::uint64_t>& homes, Table table) {
  for (std::uint64_t key = 0; key < homes.size(); ++key) {
    table.insert(key);
    table.find(key);
  }
  return table.counts().hit.mean();
}

TEST(Comparisons, AllowAMeanThreePercentOrItsNoise) {
  EXPECT_EQ(status_of_mean({102.9, 102.9}, relation::equals, 100), finding_status::passed);
  EXPECT_EQ(status_of_mean({103.1, 103.1}, relation::equals, 100), finding_status::failed);
  EXPECT_EQ(status_of_mean({96.9, 96.9}, relation::equals, 100), finding_status::failed);
  EXPECT_EQ(status_of_mean({50, 50}, relation::at_most, 100), finding_status::passed);
  EXPECT_EQ(status_of_mean({104, 106}, relation::at_most, 100), finding_status::passed);
  EXPECT_EQ(status_of_mean({106, 108}, relation::at_most, 100), finding_status::failed);
  EXPECT_EQ(status_of_mean({90, 90}, relation::at_least, 100), finding_status::failed);
}

TEST(Comparisons, AllowACountOrAWorkedValueNothing) {
  comparisons results;
  EXPECT_EQ(results.findings("claim").front().status, finding_status::unmeasured);
  results.exact("reads", 2, relation::at_most, 2);
  EXPECT_EQ(results.findings("claim").front().status, finding_status::passed);
  results.exact("slots", 64, relation::below, 64);
  results.exact("ratio", 1, relation::above, 1);
  results.same_text("pair", "3/17", "2/17");
  EXPECT_EQ(results.findings("claim").front().status, finding_status::failed);
  std::vector<std::string> failures;
  for (const finding& failure : results.findings("claim")) {
    failures.push_back(failure.name + ". " + failure.message);
  }
  EXPECT_EQ(failures, (std::vector<std::string>{"slots < 64. It is 64.", "ratio > 1. It is 1.",
                                                "pair = 2/17. It is 3/17."}));
}

TEST(ConfidenceRange, MatchesTheClosedFormAtTheEdgesAndBeatsHoeffding) {
  const probability_range none = confidence_range(0, 1'000, 0.02);
  EXPECT_EQ(none.low, 0);
  EXPECT_NEAR(std::pow(1 - none.high, 1'000), 0.01, 1e-9);
  EXPECT_NEAR(std::pow(confidence_range(1'000, 1'000, 0.02).low, 1'000), 0.01, 1e-9);
  const probability_range half = confidence_range(500, 1'000, 0.02);
  const double hoeffding = std::sqrt(std::log(100) / 2'000);
  EXPECT_THAT(half.high - 0.5, testing::AllOf(testing::Le(hoeffding), testing::Gt(0.99 * hoeffding)));
}

TEST(Sampling, RefutesAPairThatCollidesOnlySometimes) {
  const auto folded_product = [](const coefficient_list& seed) {
    return [salt = low_half(seed[0])](std::uint64_t key) {
      const uint128 product = uint128{key ^ salt} * 0x9E3779B185EBCA87;
      return (low_half(product) ^ high_half(product)) % 256;
    };
  };
  const pair_verdict verdict = sample_pairs({.definition = "a folded product",
                                             .buckets = 256,
                                             .universe = uint128{1} << 64,
                                             .ranges = {uint128{1} << 64},
                                             .bound = {1, 256},
                                             .evaluate = members_made_by(folded_product)},
                                            5'000, experiment_seed{1});
  EXPECT_TRUE(verdict.refuted());
  EXPECT_LT(verdict.collisions, verdict.members);
}

TEST(BucketCosts, AreWhatTheTablesCount) {
  replay_source random(experiment_seed{1});
  for (std::uint64_t round = 0; round < 200; ++round) {
    const std::uint64_t buckets = 2 + round % 40;
    std::vector<std::uint64_t> homes(1 + uniform_below(random, buckets - 1));
    for (std::uint64_t& home : homes) {
      home = buckets - 1 - uniform_below(random, 1 + round % buckets);  // Crowded where probing wraps round.
    }
    const auto maker = [&](std::uint64_t) { return [&](std::uint64_t key) { return homes[key]; }; };
    using maker_type = std::remove_const_t<decltype(maker)>;
    EXPECT_EQ(chained_hit_cost(homes, buckets),
              counted_hit_cost(homes, chained_table<std::uint64_t, maker_type>(maker, {buckets})));
    EXPECT_EQ(
        linear_probing_hit_cost(homes, buckets),
        counted_hit_cost(homes, open_table<probing::linear, std::uint64_t, maker_type>(maker, {buckets})));
  }
}

TEST(Pigeonhole, KeepsTheLargestBucketOfEachMember) {
  const auto remainders = [](std::size_t member, const key_list& keys) {
    std::vector<std::uint64_t> homes;
    for (const uint128 key : std::get<integer_keys>(keys)) {
      homes.push_back(low_half(key) % (2 + member));
    }
    return homes;
  };
  EXPECT_EQ(collide_under_all({1, 2, 3, 5, 8, 11, 17}, 2, 3, remainders), (integer_keys{5, 11, 17}));
}

TEST(CostObserver, FindsDistinctKeysOfOneBucketFromCostsAlone) {
  constexpr std::uint64_t buckets = 4'096;
  replay_source hidden(experiment_seed{1});
  const auto member = multiply_shift::drawn_from(hidden, buckets);
  std::vector<std::set<std::uint64_t>> chains(buckets);
  std::uint64_t operations = 0;
  const auto victim = [&](table_operation operation, std::uint64_t key) {
    ++operations;
    std::set<std::uint64_t>& chain = chains[member(key)];
    const std::uint64_t cost = chain.size();
    if (operation == table_operation::insert) {
      chain.insert(key);
    } else if (operation == table_operation::erase) {
      chain.erase(key);
    }
    return cost;
  };
  const observed_flood flood = cost_observer(victim, experiment_seed{2}).flood(1'000, 50 * buckets);
  EXPECT_EQ(chains[member(flood.keys[0])], std::set(flood.keys.begin(), flood.keys.end()));
  EXPECT_EQ(chains[member(flood.keys[0])].size(), 1'000U);
  EXPECT_EQ(flood.operations, operations);
  EXPECT_LT(flood.guessed, 10U);
}

TEST(DefenseCatalogue, EachRowSpreadsMultiplesOfItsSizeButTheNegativeExample) {
  for (const defense_entry& defense : defense_catalogue()) {
    SCOPED_TRACE(defense.name);
    const std::uint64_t buckets = defense.fit_buckets(1'000);
    EXPECT_THAT(buckets, testing::AnyOf(1'000, 1'009, 1'024));
    integer_keys keys(1'000);
    std::generate(keys.begin(), keys.end(), [&, key = uint128{0}]() mutable { return key += buckets; });
    const std::vector<std::uint64_t> homes = defense.buckets_of(keys, buckets, experiment_seed{1});
    EXPECT_EQ(chained_hit_cost(homes, buckets) > 10, defense.negative_example);
    EXPECT_EQ(homes, defense.buckets_of(keys, buckets, experiment_seed{1}));
    EXPECT_EQ(homes == defense.buckets_of(keys, buckets, experiment_seed{2}), defense.negative_example);
  }
}

TEST(DefenseCatalogue, EachRowCoversAKeyOrRefusesIt) {
  const integer_keys wide{1, (uint128{1} << 64) + 1};
  const string_keys strings{"a", std::string("a\0", 2), std::string(70'000, 'a')};
  for (const defense_entry& defense : defense_catalogue()) {
    SCOPED_TRACE(defense.name);
    const auto distinct_buckets = [&](const key_list& keys, std::uint64_t buckets) {
      const std::vector<std::uint64_t> homes = defense.buckets_of(keys, buckets, experiment_seed{1});
      return std::set(homes.begin(), homes.end()).size();
    };
    const std::uint64_t many = defense.fit_buckets(std::uint64_t{1} << 62);
    EXPECT_THROW(distinct_buckets(integer_keys{1}, 0), input_error);
    EXPECT_LE(distinct_buckets(integer_keys{1, 2, 3}, defense.fit_buckets(0)), defense.fit_buckets(0));
    if (defense.takes_strings) {
      EXPECT_EQ(distinct_buckets(strings, many), 3U);
    } else {
      EXPECT_THROW(distinct_buckets(strings, many), input_error);
    }
    if (defense.takes_strings && defense.name != "dot-product") {
      EXPECT_EQ(distinct_buckets(wide, many), 2U);
    } else {
      EXPECT_THROW(distinct_buckets(wide, many), input_error);
    }
  }
}

}  // namespace
}  // namespace hashflood::detail
