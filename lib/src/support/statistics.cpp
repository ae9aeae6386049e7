#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <hashflood/detail/statistics.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

void require_samples(std::span<const double> samples) {
  if (samples.empty()) {
    throw measurement_error("there are no samples to summarise");
  }
}

}  // namespace

double quantile(std::vector<double> samples, double share) {
  require_samples(samples);
  std::sort(samples.begin(), samples.end());
  const double position = std::clamp(share, 0.0, 1.0) * static_cast<double>(samples.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(samples[below], samples[std::min(below + 1, samples.size() - 1)],
                   position - static_cast<double>(below));
}

double median(std::vector<double> samples) { return quantile(std::move(samples), 0.5); }

double mean(std::span<const double> samples) {
  require_samples(samples);
  return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

double median_deviation(std::vector<double> samples) {
  const double middle = median(samples);
  for (double& sample : samples) {
    sample = std::abs(sample - middle);
  }
  return median(std::move(samples));
}

std::optional<double> growth_exponent(std::span<const double> sizes, std::span<const double> costs) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (std::size_t i = 0; i < std::min(sizes.size(), costs.size()); ++i) {
    if (sizes[i] > 0 && costs[i] > 0) {
      xs.push_back(std::log(sizes[i]));
      ys.push_back(std::log(costs[i]));
    }
  }
  if (std::adjacent_find(xs.begin(), xs.end(), std::not_equal_to{}) == xs.end()) {
    return std::nullopt;
  }
  const double mean_x = mean(xs);
  const double mean_y = mean(ys);
  double covariance = 0;
  double variance = 0;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    covariance += (xs[i] - mean_x) * (ys[i] - mean_y);
    variance += (xs[i] - mean_x) * (xs[i] - mean_x);
  }
  return covariance / variance;
}

}  // namespace hashflood::detail
