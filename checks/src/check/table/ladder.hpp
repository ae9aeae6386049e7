#pragma once

#include <functional>
#include <optional>

#include "check/table/trial.hpp"

// How one variant of an attack is tried and judged.
//
// It starts small, where even a quadratic table is quick, and climbs only while there is something to see. A
// failure must then recur in fresh processes, in four before it fails to in two. Sound linear families have
// rare bad seeds for regular keys, and a sound seed per process gives way to keys learned in a fork of the
// same process; neither survives that.
namespace hashflood::detail::checking {

struct ladder_rules {
  double suspicious_ratio = 2;  ///< Below it the climb ends.
  double least_ratio = flood_ratio;
  /// Convicts without growth, where the cost is bounded by a capacity that does not follow n. 0: never.
  double saturated_ratio = 0;
  std::size_t least_rungs = 1;  ///< Sizes to try even with nothing to see.
  /// The keys fit one size of table, so their cost must also fall when they are thinned.
  bool thins = false;
  /// The keys come from the adversary's copy, so only fresh processes can vouch for them.
  bool learned = false;

  bool is_search() const { return thins && learned; }
};

/// Hits that take this multiple of the control's time, at the control's count, run in code that the meter
/// misses.
inline constexpr double unseen_time = 20;

/// The trial for about that many keys, if there is one.
using trial_maker = std::function<std::optional<trial>(std::size_t size)>;

struct ladder_result {
  bool ran = false;
  double highest_ratio = 0;
  std::optional<evidence> found{};
};

ladder_result climb(test_bench& bench, const trial_maker& make, const ladder_rules& rules);

/// Whether the run that witnessed a failure shows it again in enough fresh processes.
bool recurs(test_bench& bench, const ladder_rules& rules, const evidence& found, const observation& witness);

/// Whether `shows_again` holds for enough of the victims.
bool confirmed(test_bench& bench, const std::function<bool(std::size_t victim)>& shows_again, int needed = 4);

/// Says where the evidence was confirmed, or withdraws it if that took fresh processes and there were none.
void note_confirmation(test_bench& bench, evidence& found, bool learned);

}  // namespace hashflood::detail::checking
