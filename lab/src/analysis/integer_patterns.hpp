#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "analysis/crowded_slots.hpp"
#include "analysis/dump_keys.hpp"

// Integers with a pattern collide under a weak hash without anyone's help.
namespace hashflood::detail::analyzing {

/// The steps at which many keys follow each other, if they are no round numbers. Each may be the size of a
/// table.
std::vector<std::uint64_t> unusual_steps(const dump_keys& keys);

struct crowded_integers {
  std::span<const uint128> members;
  const crowd& found;
  slot_choice choice;
  /// Whether they are most of the keys.
  bool are_most = false;
  /// The table's size is one of `unusual_steps`, not that of a known table.
  bool size_is_guessed = false;
  /// Then the members have an offset added.
  bool has_negatives = false;
};

/// Why ordinary keys may crowd like this, as a sentence. Empty if there is no such reason.
std::string ordinary_cause(const crowded_integers& crowded);

}  // namespace hashflood::detail::analyzing
