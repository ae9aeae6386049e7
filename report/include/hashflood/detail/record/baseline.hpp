#pragma once

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// A time regresses when it rises by more than this share, and by more than `spreads_of_noise` times the two
/// runs' spreads together. Repetitions within one run understate the noise between runs, hence the floor.
inline constexpr double least_time_rise = 0.2;
inline constexpr double spreads_of_noise = 3;

/// A section with one finding: failed for a regression, unmeasured when the two have nothing in common.
/// Throws `input_error` when their seeds differ, because counts are exact only for one seed.
section compare_with_baseline(const record& current, const record& baseline);

}  // namespace hashflood::detail
