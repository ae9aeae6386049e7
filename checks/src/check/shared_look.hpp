#pragma once

#include <optional>
#include <span>

#include "check/sampler.hpp"

namespace hashflood::detail::checking {

/// Takes one first look at the keys of several trials in one table. Empty unless that clears them all.
std::optional<screening> clear_together(subject& target, std::span<const trial* const> trials,
                                        control_runs& controls);

}  // namespace hashflood::detail::checking
