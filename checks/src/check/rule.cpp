#include <algorithm>
#include <cmath>

#include <hashflood/detail/check/rule.hpp>
#include <hashflood/detail/statistics.hpp>

namespace hashflood::detail::checking {

std::string_view name_of(workload work) {
  constexpr std::array<std::string_view, all_workloads.size()> names{"insert", "hit", "miss", "churn",
                                                                     "copy"};
  return names.at(static_cast<std::size_t>(work));
}

std::optional<double> excess_exponent(const cost_point& smaller, const cost_point& larger) {
  if (smaller.excess() <= 0 || larger.excess() <= 0) {
    return std::nullopt;
  }
  return growth_exponent(std::array{static_cast<double>(smaller.keys), static_cast<double>(larger.keys)},
                         std::array{smaller.excess(), larger.excess()});
}

bool is_flood(const cost_point& smaller, const cost_point& larger, double least_ratio) {
  // Growth from next to nothing is a change of load or of strategy, not a trend.
  constexpr double least_start = 1.25;
  return larger.ratio() >= least_ratio && smaller.ratio() >= least_start &&
         excess_exponent(smaller, larger).value_or(0) >= flood_exponent;
}

bool stands_out_in_time(const cost_point& smaller, const cost_point& larger, const timed_context& context) {
  constexpr double overwhelming_ratio = 16;
  constexpr std::size_t node_bytes = 64;
  constexpr std::size_t cache_bytes = std::size_t{256} << 10;
  // While a tree outgrows a cache it gets dearer as fast as a chain does. But it stays below this: a quarter
  // of the control's time for each level, and for the cache misses less than the fastest chain would take.
  const auto keys = static_cast<double>(larger.keys);
  const bool fits_cache = context.key_bytes + node_bytes * larger.keys <= cache_bytes;
  const double tree_excess = fits_cache ? 0 : std::log2(keys) * larger.control / 4 + keys / 10;
  // Two timings of the same work differ by this much, so a smaller excess is no base for an exponent.
  cost_point base = smaller;
  base.cost = std::max(base.cost, 1.25 * base.control);
  return larger.excess() >= tree_excess &&
         (excess_exponent(base, larger).value_or(0) >= timed_flood_exponent ||
          larger.cost >= overwhelming_ratio * std::max(larger.control, context.ordinary_cost));
}

double lower_confidence_bound(std::uint64_t events, std::uint64_t trials) {
  if (events == 0) {
    return 0;
  }
  constexpr double z = 5;
  const auto k = static_cast<double>(events);
  const auto n = static_cast<double>(trials);
  return (k + z * z / 2 - z * std::sqrt(k * (n - k) / n + z * z / 4)) / (n + z * z);
}

}  // namespace hashflood::detail::checking
