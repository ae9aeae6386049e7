#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "analysis/slot_rule.hpp"
#include "analysis/suspects.hpp"

// Finds the slots that hold far more keys than chance allows, in one pass over the values per size.
namespace hashflood::detail::analyzing {

/// Under a random function, all the tests of one analysis together raise a false alarm less often than this.
inline constexpr double false_alarms_per_analysis = 1e-6;
/// An upper bound on those tests: hashes × tables × sizes. Each gets an equal share of the false alarms.
inline constexpr double most_tests = 1e4;

/// Some keys that get in each other's way.
struct crowd {
  enum class sharing { value, slot, cluster };

  sharing shares = sharing::slot;
  std::uint64_t table_size = 0;
  /// The values, slots or clusters that they lie in.
  std::size_t groups = 1;
  /// Indices into the hashed values, ascending.
  std::vector<std::uint32_t> members{};
  /// How many of the members chance alone would have put there.
  double by_chance = 0;
  /// The comparisons or probes that inserting them takes.
  double steps = 0;
};

/// The crowd at the size that it seems to be aimed at, if any size of the rule shows one.
std::optional<crowd> find_crowded_slots(std::span<const std::uint64_t> values, const slot_rule& rule,
                                        const suspect_hash& hash);

/// Whether linear probing would push more keys past some slot than chance allows.
bool has_overflowing_run(std::span<const std::uint64_t> values, const slot_function& slots);

/// The most keys that chance pushes past any slot under linear probing, but for one test's share of false
/// alarms.
double most_overflow_by_chance(std::size_t keys, std::uint64_t slots);

}  // namespace hashflood::detail::analyzing
