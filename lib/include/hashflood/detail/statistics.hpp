#pragma once

#include <optional>
#include <span>
#include <vector>

namespace hashflood::detail {

/// The value that a `share` (0 to 1) of the samples lie below, interpolated. There must be a sample.
double quantile(std::vector<double> samples, double share);

double median(std::vector<double> samples);

double mean(std::span<const double> samples);

/// The median distance from the median: a spread that one disturbed sample cannot move.
double median_deviation(std::vector<double> samples);

/// The e in cost ≈ c·size^e, by least squares on logarithms: 0 for constant cost, 1 for linear.
/// Empty without two different sizes of positive cost.
std::optional<double> growth_exponent(std::span<const double> sizes, std::span<const double> costs);

}  // namespace hashflood::detail
