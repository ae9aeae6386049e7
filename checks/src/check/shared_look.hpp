#pragma once

#include <optional>
#include <span>

#include "check/sampler.hpp"

namespace hashflood::detail::checking {

/// A flood by fewer keys than were asked for, or among long keys, could be hidden by the other sets.
bool can_share_a_look(const trial& tried, std::size_t size);

/// Takes one first look at the keys of several trials in one table. Empty unless that clears them all.
std::optional<screening> clear_together(subject& target, std::span<const trial* const> trials,
                                        control_runs& controls);

}  // namespace hashflood::detail::checking
