#include <algorithm>

#include <hashflood/detail/theory/bucket_costs.hpp>

namespace hashflood::detail {

std::vector<std::uint32_t> bucket_loads(std::span<const std::uint64_t> homes, std::uint64_t buckets) {
  std::vector<std::uint32_t> loads(buckets);
  for (const std::uint64_t home : homes) {
    ++loads.at(home);
  }
  return loads;
}

double chained_hit_cost(std::span<const std::uint64_t> homes, std::uint64_t buckets) {
  std::uint64_t steps = 0;
  for (const std::uint64_t load : bucket_loads(homes, buckets)) {
    steps += load * (load + 1) / 2;
  }
  return static_cast<double>(steps) / static_cast<double>(homes.size());
}

double linear_probing_hit_cost(std::span<const std::uint64_t> homes, std::uint64_t slots) {
  // Each key that spills out of a slot takes one more step, whatever the order of insertion. The first lap
  // only finds out how many spill round the end.
  const std::vector<std::uint32_t> loads = bucket_loads(homes, slots);
  std::uint64_t spilled = 0;
  std::uint64_t steps = 0;
  for (int lap = 0; lap < 2; ++lap) {
    steps = homes.size();
    for (const std::uint32_t load : loads) {
      spilled = std::max<std::uint64_t>(spilled + load, 1) - 1;
      steps += spilled;
    }
  }
  return static_cast<double>(steps) / static_cast<double>(homes.size());
}

}  // namespace hashflood::detail
