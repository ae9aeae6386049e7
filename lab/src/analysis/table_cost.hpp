#pragma once

#include <cstdint>
#include <span>

#include "analysis/crowded_slots.hpp"
#include "analysis/table_models.hpp"

namespace hashflood::detail::analyzing {

/// What some keys cost in a table of one size.
struct table_cost {
  /// Comparisons or probes, in the mean over the keys.
  double per_hit = 1;
  double per_hit_if_random = 1;
  /// Several times as slow as under a random function, and not by chance.
  bool collapses = false;
  /// The fullest slot, or the costliest cluster.
  crowd worst{};

  double slowdown() const { return per_hit / per_hit_if_random; }
};

/// Linear probing needs more slots than values. Sorts the slots, so the size may be far more than memory
/// holds.
table_cost cost_in(std::span<const std::uint64_t> values, const slot_function& slots, crowding crowds);

}  // namespace hashflood::detail::analyzing
