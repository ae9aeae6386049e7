#include <set>

#include <gmock/gmock.h>

#include <hashflood/detail/modular.hpp>
#include <hashflood/detail/tables/chained_table.hpp>
#include <hashflood/detail/tables/direct_table.hpp>
#include <hashflood/detail/tables/open_table.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

const auto by_division = [](std::uint64_t m) { return [m](std::uint64_t key) { return key % m; }; };
const auto by_mixing = [](std::uint64_t m) {
  return
      [m](std::uint64_t key) { return probe_start(splitmix_finalizer(key) % m, splitmix_finalizer(~key)); };
};

template <probing Kind>
using mixed_open_table = open_table<Kind, std::uint64_t, decltype(by_mixing)>;
using division_chains = chained_table<std::uint64_t, decltype(by_division)>;

/// Fills and drains the table in waves, so that it grows and shrinks.
template <class Table>
  requires requires(Table table) { table.counts(); }
void expect_agreement_with_std_set(Table table) {
  replay_source source(experiment_seed{7});
  std::set<std::uint64_t> model;
  for (int step = 0; step < 40'000; ++step) {
    const std::uint64_t key = uniform_below(source, 1000);
    const bool filling = step / 5000 % 2 == 0;
    if (uniform_below(source, 20) < (filling ? 15U : 1U)) {
      ASSERT_EQ(table.insert(key), model.insert(key).second);
    } else {
      ASSERT_EQ(table.erase(key), model.erase(key) == 1);
    }
    ASSERT_EQ(table.find(key ^ 1), model.contains(key ^ 1));
    ASSERT_EQ(table.size(), model.size());
  }
}

TEST(Tables, AgreeWithTheStandardSet) {
  const resizing any{.buckets = 3, .max_load = 0.75};
  const resizing primes{.buckets = 2, .max_load = 1, .fit = prime_at_least};
  for (const resizing& policy : {any, primes, resizing{.buckets = 1000}}) {
    expect_agreement_with_std_set(division_chains(by_division, policy));
    expect_agreement_with_std_set(mixed_open_table<probing::linear>(by_mixing, policy));
    expect_agreement_with_std_set(mixed_open_table<probing::quadratic>(by_mixing, policy));
    expect_agreement_with_std_set(mixed_open_table<probing::double_hashing>(by_mixing, policy));
  }
  expect_agreement_with_std_set(mixed_open_table<probing::linear>(by_mixing, any, markers::kept));
  expect_agreement_with_std_set(direct_table(10));
}

TEST(Tables, OneChainCostsHalfItsLengthAHitAndAllOfItAMiss) {
  division_chains table(by_division, {.buckets = 12});
  for (std::uint64_t i = 0; i < 100; ++i) {
    table.insert(4 + 12 * i);
  }
  for (std::uint64_t i = 0; i <= 100; ++i) {
    table.find(4 + 12 * i);
  }
  EXPECT_EQ(table.chain_length(4), 100);
  EXPECT_EQ(table.counts().insert.mean(), 49.5);
  EXPECT_EQ(table.counts().hit.mean(), 50.5);
  EXPECT_EQ(table.counts().miss.mean(), 100);
}

TEST(Tables, RehashBothWaysAtConstantAmortisedCost) {
  division_chains table(by_division, {.buckets = 8, .max_load = 1});
  for (std::uint64_t key = 0; key < 10'000; ++key) {
    table.insert(key);
  }
  EXPECT_EQ(table.bucket_count(), 16'384);
  for (std::uint64_t key = 0; key < 10'000; ++key) {
    table.erase(key);
  }
  EXPECT_EQ(table.bucket_count(), 8);
  EXPECT_LT(table.counts().rehash.steps, 4 * 20'000);
}

template <probing Kind>
std::vector<std::uint64_t> first_slots(probe_start start, std::uint64_t slots, std::size_t count) {
  std::vector<std::uint64_t> tried;
  for (probe_sequence<Kind> path(start, slots); tried.size() < count; path.advance()) {
    tried.push_back(path.slot());
  }
  return tried;
}

TEST(Probing, FollowsTheTextbookExamples) {
  EXPECT_THAT(first_slots<probing::double_hashing>({14 % 13, 1 + 14 % 11}, 13, 3), ElementsAre(1, 5, 9));
  EXPECT_THAT(first_slots<probing::double_hashing>({123456 % 701, 1 + 123456 % 700}, 701, 2),
              ElementsAre(80, 80 + 257));
  EXPECT_THAT(first_slots<probing::quadratic>(0, 16, 5), ElementsAre(0, 1, 3, 6, 10));
  EXPECT_THAT(first_slots<probing::linear>(6, 8, 3), ElementsAre(6, 7, 0));
}

TEST(Probing, VisitsEverySlotOfEverySize) {
  const auto distinct = [](const std::vector<std::uint64_t>& slots) {
    return std::set(slots.begin(), slots.end()).size();
  };
  for (std::uint64_t m = 1; m <= 70; ++m) {
    for (std::uint64_t home = 0; home < m; ++home) {
      ASSERT_EQ(distinct(first_slots<probing::linear>(home, m, m)), m);
      ASSERT_EQ(distinct(first_slots<probing::quadratic>(home, m, m)), m);
      ASSERT_EQ(distinct(first_slots<probing::double_hashing>({home, home}, m, m)), m);
    }
  }
}

TEST(Tables, AFullTableRefusesAndStillAnswers) {
  mixed_open_table<probing::quadratic> table(by_mixing, {.buckets = 10});
  for (std::uint64_t key = 0; key < 10; ++key) {
    table.insert(key);
  }
  EXPECT_THAT([&] { table.insert(10); }, ThrowsMessage<input_error>(HasSubstr("full")));
  EXPECT_FALSE(table.find(10));
  EXPECT_TRUE(table.find(9));
}

TEST(Tables, RefuseImpossibleSizes) {
  EXPECT_THROW(division_chains(by_division, {.buckets = 0}), input_error);
  EXPECT_THROW(direct_table(64), input_error);
  EXPECT_THROW(direct_table(8).insert(256), input_error);
}

}  // namespace
}  // namespace hashflood::detail
