#include <algorithm>

#include <hashflood/detail/check/key_schema.hpp>
#include <hashflood/detail/check/lesson.hpp>
#include <hashflood/detail/statistics.hpp>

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

double lesson::usual_cost() const { return size() < 2 ? 0 : static_cast<double>(run_.found_costs[2]); }

double lesson::extra_cost(std::size_t keys) const {
  return size() < 2 ? 0 : static_cast<double>(cost_after(peak(keys))) - usual_cost();
}

// An unrolled loop searches a list in less time whenever one more key completes a round.
bool lesson::only_dips_at(std::size_t stored) const {
  const std::uint64_t high = cost_after(stored - 1);
  if (cost_after(stored) >= high ||
      4 * static_cast<double>(high - cost_after(stored)) > static_cast<double>(high) - usual_cost()) {
    return false;
  }
  while (cost_after(stored) <= high && cost_after(stored + 1) > cost_after(stored)) {
    ++stored;
  }
  return cost_after(stored) > high;
}

std::vector<std::size_t> lesson::longest_rise() const {
  std::vector<std::size_t> longest;
  std::vector<std::size_t> rise;
  for (std::size_t stored = 2; stored <= size(); ++stored) {
    const bool rises = cost_after(stored) > cost_after(stored - 1) || only_dips_at(stored);
    if (rises) {
      rise.push_back(stored);
    }
    if ((!rises && cost_after(stored) < cost_after(stored - 1)) || stored == size()) {
      longest = rise.size() > longest.size() ? rise : longest;
      rise.clear();
    }
  }
  return longest;
}

std::vector<double> lesson::steps_up() const {
  std::vector<double> steps;
  for (std::size_t stored = 2; stored <= size(); ++stored) {
    if (cost_after(stored) > cost_after(stored - 1)) {
      steps.push_back(static_cast<double>(cost_after(stored) - cost_after(stored - 1)));
    }
  }
  return steps;
}

std::size_t lesson::keys_met() const {
  const std::vector<double> steps = steps_up();
  const double at_peak = steps.empty() ? 0 : std::max(extra_cost(size()), 0.0) / median(steps);
  return std::max(longest_rise().size(), static_cast<std::size_t>(at_peak));
}

// A cost that rises with fewer than half of the keys is no list of them.
std::size_t lesson::group_size() const {
  return 2 * steps_up().size() <= size() ? longest_rise().size() : keys_met();
}

bool lesson::found_only_luck() const {
  return is_complete() && keys_met() < beyond_luck && extra_cost(size()) < 2 * usual_cost();
}

key_list lesson::keys_and_misses(std::size_t keys, std::size_t misses, std::size_t most_spared) const {
  std::size_t stored = keys;
  while (keys - stored < most_spared && cost_after(stored) > cost_after(stored - 1)) {
    --stored;
  }
  key_list chosen = slice(run_.found, 0, 0);
  for (std::size_t i = 0; i < stored; ++i) {
    append_keys(chosen, run_.found, 2 * i, 1);
  }
  const std::size_t target = 2 * std::min(keys, run_.found_costs.size() / 2) - 1;
  for (std::size_t i = 0; i < misses; ++i) {
    const std::size_t turn = stored + i % (keys - stored + 1);
    append_keys(chosen, run_.found, turn == keys ? target : 2 * turn, 1);
  }
  return chosen;
}

}  // namespace hashflood::detail::checking
