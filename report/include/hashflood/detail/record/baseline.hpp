#pragma once

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// A time regresses when it rises by more than this share, and by more than `spreads_of_noise` times the two
/// runs' spreads together. Repetitions within one run understate the noise between runs, hence the floor.
inline constexpr double least_time_rise = 0.2;
inline constexpr double spreads_of_noise = 3;

/// A section with a failed finding for each regression. Without one, its finding has passed, or is unmeasured
/// when the two have nothing in common. Throws `input_error` when their seeds differ, because counts are
/// exact only for one seed.
section compare_with_baseline(const record& current, const record& baseline);

/// What `compare_with_baseline` found, in a sentence.
std::string comparison_summary(const section& comparison);

}  // namespace hashflood::detail
