#include <hashflood/detail/statistics.hpp>
#include <hashflood/detail/tables/expected_cost.hpp>
#include <hashflood/detail/tables/open_table.hpp>
#include <hashflood/detail/theory/comparisons.hpp>

#include "theory/claim_checks.hpp"
#include "theory/tables/ideal_trials.hpp"

namespace hashflood::detail::claim {
namespace {

/// The home comes from a random key's high half and the step from its low half.
struct ideal_probe_starts {
  bool one_step = false;  ///< The fault of a constant second hash.

  auto operator()(std::uint64_t slots) const {
    return [home = ideal_hashes{}(slots), fixed = one_step](std::uint64_t key) {
      return probe_start(home(key), fixed ? 1 : home(key << 32));
    };
  }
};

template <probing Kind>
using ideal_open_table = open_table<Kind, std::uint64_t, ideal_probe_starts>;

template <probing Kind>
lookup_trials measure_probing(table_shape shape, const claim_settings& given) {
  return measure_lookups<ideal_open_table<Kind>>(ideal_probe_starts{given.broken}, shape, given.seed);
}

constexpr std::uint64_t largest_walked_table = 64;

/// Of all sizes, homes and steps, the walks whose first m probes leave a slot out.
template <probing Kind>
double incomplete_walks() {
  double incomplete = 0;
  for (std::uint64_t slots = 1; slots <= largest_walked_table; ++slots) {
    for (std::uint64_t start = 0; start < slots * (Kind == probing::double_hashing ? slots : 1); ++start) {
      std::uint64_t visited = 0;
      probe_sequence<Kind> path({start % slots, start / slots}, slots);
      for (std::uint64_t probe = 0; probe < slots; ++probe, path.advance()) {
        visited |= std::uint64_t{1} << path.slot();
      }
      incomplete += visited == low_mask(static_cast<unsigned>(slots)) ? 0 : 1;
    }
  }
  return incomplete;
}

/// Adds one kind's rows, and gives the cost of a miss in a crowded table.
template <probing Kind>
double compare_probing(comparisons& results, std::string_view name, lookup_cost (*formula)(double, double),
                       const claim_settings& given) {
  results.exact(fmt::format("{}: walks that leave a slot out", name), incomplete_walks<Kind>(),
                relation::equals, 0);
  constexpr table_shape half{4'096, 8'192};
  const lookup_trials trials = measure_probing<Kind>(half, given);
  const lookup_cost theory = formula(half.n(), half.m());
  results.mean_of(fmt::format("{}: hit at α = 0.5", name), trials.hit, relation::equals, theory.hit);
  results.mean_of(fmt::format("{}: miss at α = 0.5", name), trials.miss, relation::equals, theory.miss);
  return mean(measure_probing<Kind>({7'372, 8'192}, given).miss);
}

/// Fills a table to 0.9 and erases down to 0.1, in each of some trials.
std::vector<double> misses_after_erasing(markers policy, experiment_seed seed) {
  constexpr std::uint64_t slots = 8'191;
  std::vector<double> trials;
  for (std::uint64_t trial = 0; trial < 16; ++trial) {
    ideal_open_table<probing::double_hashing> table({}, {.buckets = slots}, policy);
    replay_source fresh(seed.derive(trial));
    replay_source oldest = fresh;
    while (table.size() < slots * 9 / 10) {
      table.insert(fresh.next());
    }
    while (table.size() > slots / 10) {
      table.erase(oldest.next());
    }
    for (std::uint64_t lookup = 0; lookup < slots; ++lookup) {
      table.find(fresh.next());
    }
    trials.push_back(table.counts().miss.mean());
  }
  return trials;
}

}  // namespace

section open_addressing(const claim_settings& given) {
  comparisons results;
  const std::vector<table_shape> shapes = table_shapes(given, {0.5, 0.9}, 0.95);
  for (const table_shape& shape : shapes) {
    const lookup_trials trials = measure_probing<probing::double_hashing>(shape, given);
    const lookup_cost bound = ideal_uniform_probing(shape.n(), shape.m());
    results.mean_of(fmt::format("miss or insert at α = {:.3g}", shape.load()), trials.miss, relation::at_most,
                    bound.miss);
    results.mean_of(fmt::format("hit at α = {:.3g}", shape.load()), trials.hit, relation::at_most, bound.hit);
  }
  return results.as_section(fmt::format(
      "Slots read in a table of {}. Under uniform hashing a miss, and so an insert, reads at most 1/(1-α), "
      "and a "
      "hit at most (1/α)·ln(1/(1-α)). Double hashing with ideal functions stands in for uniform hashing.",
      with_commas(shapes[0].buckets)));
}

section probe_sequences(const claim_settings& given) {
  comparisons results;
  const double linear = compare_probing<probing::linear>(results, "linear", ideal_linear_probing, given);
  const double quadratic =
      compare_probing<probing::quadratic>(results, "quadratic", ideal_quadratic_probing, given);
  const double twofold =
      compare_probing<probing::double_hashing>(results, "double", ideal_uniform_probing, given);
  results.exact("primary clustering: linear/quadratic miss at α = 0.9", linear / quadratic, relation::above,
                1);
  results.exact("secondary clustering: quadratic/double miss at α = 0.9", quadratic / twofold,
                relation::above, 1);
  return results.as_section(
      fmt::format("Every walk in every table of up to {} slots, and then the slots read under ideal hashing, "
                  "against Knuth's "
                  "formulas.",
                  largest_walked_table));
}

section deletion_markers(const claim_settings& given) {
  comparisons results;
  results.mean_of("miss, markers kept: as at α = 0.9", misses_after_erasing(markers::kept, given.seed),
                  relation::equals, ideal_uniform_probing(9, 10).miss);
  results.mean_of("miss, markers cleared: at most 2/(1-α)",
                  misses_after_erasing(given.broken ? markers::kept : markers::cleared, given.seed),
                  relation::at_most, 2 * ideal_uniform_probing(1, 10).miss);
  return results.as_section(
      "A table with double hashing is filled to α = 0.9 and erased down to α = 0.1, where a miss should read "
      "1.11 "
      "slots. A miss must walk past markers, so the cure is to rebuild once they hold half of the free "
      "slots.");
}

}  // namespace hashflood::detail::claim
