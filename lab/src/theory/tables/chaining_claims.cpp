#include <functional>
#include <numeric>

#include <hashflood/defenses.hpp>
#include <hashflood/detail/tables/chained_table.hpp>
#include <hashflood/detail/tables/direct_table.hpp>
#include <hashflood/detail/tables/expected_cost.hpp>
#include <hashflood/detail/theory/bucket_costs.hpp>
#include <hashflood/detail/theory/comparisons.hpp>
#include <hashflood/detail/uniform.hpp>

#include "theory/claim_checks.hpp"
#include "theory/families/models.hpp"
#include "theory/tables/ideal_trials.hpp"

namespace hashflood::detail::claim {
namespace {

using ideal_chains = chained_table<std::uint64_t, ideal_hashes>;

/// Inserts the even keys below `keys`, then looks for all of them and the odd ones.
template <class Table>
work_counts find_even_and_odd(Table& table, std::uint64_t keys) {
  for (std::uint64_t key = 0; key < keys; key += 2) {
    table.insert(key);
  }
  for (std::uint64_t key = 0; key < keys; ++key) {
    table.find(key);
  }
  return table.counts();
}

/// Small keys have no high bits, so an ideal hash that reads those puts them all in one chain.
ideal_chains one_chain() { return {{}, {.buckets = 1'024}}; }

/// The most that any `others` keys can add to the expected chain of any one key.
double worst_expected_company(const pair_counts& counts, std::size_t others) {
  std::uint64_t worst = 0;
  for (std::size_t x = 0; x < counts.keys(); ++x) {
    std::vector<std::uint64_t> shared(counts.keys());
    for (std::size_t y = 0; y < counts.keys(); ++y) {
      shared[y] = counts.collisions(x, y);
    }
    std::sort(shared.begin(), shared.end(), std::greater<>());
    shared.resize(others);
    worst = std::max(worst, std::accumulate(shared.begin(), shared.end(), std::uint64_t{0}));
  }
  return static_cast<double>(worst) / static_cast<double>(counts.members());
}

void compare_worst_keys(comparisons& results, std::string_view name, const family_model& family) {
  constexpr std::size_t n = 4;
  const pair_counts counts = count_all_pairs(family);
  const double bound = n * family.bound.value();
  results.exact(fmt::format("{}, worst 4 keys, missing", name), worst_expected_company(counts, n),
                relation::at_most, bound);
  results.exact(fmt::format("{}, worst 4 keys, present", name), 1 + worst_expected_company(counts, n - 1),
                relation::below, 1 + bound);
}

void compare_strided_keys(comparisons& results, const defense_entry& defense, const claim_settings& given) {
  const std::uint64_t buckets = defense.fit_buckets(setting_within("--buckets", given.buckets, 32, 2, 4'096));
  const table_shape shape{setting_within("--count", given.count, buckets, 1, 8'192), buckets};
  integer_keys strided(2 * shape.keys);
  for (std::size_t i = 0; i < strided.size(); ++i) {
    strided[i] = uint128{i} * buckets;
  }
  const key_list keys = std::move(strided);
  lookup_trials chains;
  for (std::uint64_t trial = 0; trial < std::clamp<std::uint64_t>(800'000 / shape.keys, 200, 25'000);
       ++trial) {
    const std::vector<std::uint64_t> homes = defense.buckets_of(keys, buckets, given.seed.derive(trial));
    const std::vector<std::uint32_t> loads = bucket_loads(std::span(homes).first(shape.keys), buckets);
    const auto mean_chain = [&](std::span<const std::uint64_t> sought) {
      return std::accumulate(sought.begin(), sought.end(), 0.0,
                             [&](double sum, std::uint64_t home) { return sum + loads[home]; }) /
             shape.n();
    };
    chains.hit.push_back(mean_chain(std::span(homes).first(shape.keys)));
    chains.miss.push_back(mean_chain(std::span(homes).last(shape.keys)));
  }
  const double bound = defense.universality.value_or(1) * shape.load();
  results.mean_of(fmt::format("{}, strided keys, missing", defense.name), chains.miss, relation::at_most,
                  bound);
  results.mean_of(fmt::format("{}, strided keys, present", defense.name), chains.hit, relation::below,
                  1 + bound);
}

struct fresh_seeded_hashes {
  replay_source source;

  auto operator()(std::uint64_t buckets) {
    return [hash = seeded_hash<std::uint64_t>::drawn_from(source), buckets](std::uint64_t key) {
      return hash(key) % buckets;
    };
  }
};

/// Fills a table, inserts and erases in turn just where it has grown, and empties it again.
void compare_rehashing(comparisons& results, std::uint64_t n, const claim_settings& given) {
  resizing policy{.buckets = 8, .max_load = 1};
  if (given.broken) {
    policy.fit = [](std::uint64_t doubled) { return doubled / 2 + 8; };
  }
  chained_table<std::uint64_t, fresh_seeded_hashes> table({replay_source(given.seed.derive(n))}, policy);
  for (std::uint64_t i = 0; i < n; ++i) {
    table.insert(i << 32);
  }
  for (std::uint64_t turn = 0; turn < n; ++turn) {
    table.insert(n << 32);
    table.erase(n << 32);
  }
  const auto peak = static_cast<double>(table.bucket_count());
  for (std::uint64_t i = 0; i < n; ++i) {
    table.erase(i << 32);
  }
  const work_counts& work = table.counts();
  const auto operations = static_cast<double>(work.insert.operations + work.erase.operations);
  const std::string size = fmt::format("n = {}, ", with_commas(n));
  // A shrink reads m buckets and moves m/4 keys, after m/4 erasures; a growth costs less.
  results.exact(size + "rebuilding steps per operation", static_cast<double>(work.rehash.steps) / operations,
                relation::at_most, 5);
  // Expected: at most 1 + α = 2. The slack is for the one chain that half of the operations walk.
  results.exact(size + "comparisons per operation",
                static_cast<double>(work.insert.steps + work.erase.steps) / operations, relation::at_most, 8);
  results.exact(size + "buckets when full", peak, relation::at_most, 2 * static_cast<double>(n));
  results.exact(size + "buckets when emptied", static_cast<double>(table.bucket_count()), relation::equals,
                8);
}

}  // namespace

section direct_addressing(const claim_settings& given) {
  const unsigned bits = small_setting("--key-bits", given.key_bits, 12, 2, direct_table::most_key_bits);
  const std::uint64_t keys = std::uint64_t{1} << std::min(bits, 12U);
  direct_table direct(bits);
  ideal_chains chained = one_chain();
  const work_counts work = given.broken ? find_even_and_odd(chained, keys) : find_even_and_odd(direct, keys);
  comparisons results;
  results.exact("steps per insert", work.insert.mean(), relation::equals, 1);
  results.exact("steps per hit", work.hit.mean(), relation::equals, 1);
  results.exact("steps per miss", work.miss.mean(), relation::equals, 1);
  results.exact("slots", static_cast<double>(given.broken ? chained.bucket_count() : direct.bucket_count()),
                relation::equals, std::ldexp(1, static_cast<int>(bits)));
  return results.as_section(
      fmt::format("A table with a slot for every {}-bit key holds {}.", bits, counted(keys / 2, "key")));
}

section chaining(const claim_settings& given) {
  comparisons results;
  const std::vector<table_shape> shapes = table_shapes(given, {0.5, 1, 4}, 16);
  for (const table_shape& shape : shapes) {
    const auto trials = measure_lookups<ideal_chains>(ideal_hashes{given.broken}, shape, given.seed);
    const lookup_cost theory = ideal_chaining(shape.n(), shape.m());
    results.mean_of(fmt::format("miss at α = {:.3g}", shape.load()), trials.miss, relation::equals,
                    theory.miss);
    results.mean_of(fmt::format("hit at α = {:.3g}", shape.load()), trials.hit, relation::equals, theory.hit);
  }
  constexpr std::uint64_t n = 1'000;
  ideal_chains flooded = one_chain();
  const work_counts worst = find_even_and_odd(flooded, 2 * n);
  results.exact("miss, 1,000 keys in one chain", worst.miss.mean(), relation::equals, n);
  results.exact("hit, 1,000 keys in one chain", worst.hit.mean(), relation::equals, (n + 1) / 2.0);
  return results.as_section(
      fmt::format("Keys compared in a table of m = {} chains, with n keys and load α = n/m. Under ideal "
                  "hashing a miss costs "
                  "α and a hit 1 + (n-1)/(2m); at worst they cost n and (n+1)/2.",
                  with_commas(shapes[0].buckets)));
}

section universal_chaining(const claim_settings& given) {
  comparisons results;
  if (given.broken) {
    compare_worst_keys(results, "linear", linear_model({}));
    compare_strided_keys(results, defense_called("linear"), given);
  } else {
    compare_worst_keys(results, "carter-wegman", carter_wegman_model({}));
    compare_worst_keys(results, "multiply-shift", multiply_shift_model({}));
    for (const defense_entry& defense : defense_catalogue()) {
      if (defense.universality) {
        compare_strided_keys(results, defense, given);
      }
    }
  }
  return results.as_section(
      "The expected length of a key's chain under a c-universal family is at most c·α if the key is missing, "
      "and "
      "below 1 + c·α if it is present. The worst keys are found exactly, over every member of a small "
      "family. "
      "The strided keys are multiples of m, under members of full size.");
}

section rehashing(const claim_settings& given) {
  // Broken, the work is quadratic.
  const std::uint64_t n = given.broken ? setting_within("--count", given.count, 2'048, 256, 8'192)
                                       : setting_within("--count", given.count, 65'536, 256, 2'000'000);
  comparisons results;
  for (const std::uint64_t size : {n / 16, n / 4, n}) {
    compare_rehashing(results, size, given);
  }
  return results.as_section(
      "A chained table doubles above load 1 and halves below load 1/4, with a new seeded_hash each time. It "
      "takes "
      "n multiples of 2^32, gains and loses one more key n times, and is emptied. No cost grows with n, so "
      "any n "
      "operations take Θ(n) steps.");
}

}  // namespace hashflood::detail::claim
