#include <algorithm>

#include <hashflood/detail/check/key_schema.hpp>
#include <hashflood/detail/check/lesson.hpp>

namespace hashflood::detail::checking {

std::uint64_t lesson::cost_after(std::size_t keys) const {
  return keys == 0 || 2 * keys > run_.found_costs.size() ? 0 : run_.found_costs[2 * keys - 1];
}

std::size_t lesson::peak(std::size_t keys) const {
  if (keys >= size() && ended_in_failure()) {
    return size();
  }
  keys = std::min(keys, size());
  std::size_t best = keys;
  for (std::size_t fewer = keys; fewer > keys / 2; --fewer) {
    best = cost_after(fewer) > cost_after(best) ? fewer : best;
  }
  return best;
}

double lesson::extra_cost(std::size_t keys) const {
  return size() < 2 ? 0
                    : static_cast<double>(cost_after(peak(keys))) - static_cast<double>(run_.found_costs[2]);
}

std::size_t lesson::longest_rise(std::size_t keys) const {
  std::size_t longest = 0;
  for (std::size_t stored = 2, rise = 0, last = peak(keys); stored <= last; ++stored) {
    if (cost_after(stored) != cost_after(stored - 1)) {
      rise = cost_after(stored) > cost_after(stored - 1) ? rise + 1 : 0;
    }
    longest = std::max(longest, rise);
  }
  return longest;
}

key_list lesson::keys_and_target(std::size_t keys, std::size_t misses) const {
  key_list chosen = slice(run_.found, 0, 0);
  for (std::size_t i = 0; i < keys; ++i) {
    append_keys(chosen, run_.found, 2 * i, 1);
  }
  const std::size_t target = 2 * std::min(keys, run_.found_costs.size() / 2) - 1;
  for (std::size_t i = 0; i < misses; ++i) {
    append_keys(chosen, run_.found, target, 1);
  }
  return chosen;
}

}  // namespace hashflood::detail::checking
