#include "analysis/table_cost.hpp"

#include <hashflood/detail/tables/expected_cost.hpp>

#include "analysis/input/readers.hpp"

namespace hashflood::detail::analyzing {
namespace {

constexpr double collapse_factor = 4;

using placed_key = std::pair<std::uint64_t, std::uint32_t>;

/// Keys that follow each other in the order of their slots, and lie in one chain or cluster.
struct key_run {
  std::size_t first = 0;
  std::size_t count = 0;
  double steps = 0;
};

struct run_totals {
  double steps = 0;
  double longest_way = 0;
  key_run worst{};
  std::uint64_t next_free = 0;
};

/// `next_free` is the first slot that keys from the end of the table have left free.
run_totals walk(std::span<const placed_key> sorted, bool probes, std::uint64_t next_free) {
  run_totals totals{.next_free = next_free};
  key_run run;
  for (std::size_t at = 0; at < sorted.size(); ++at) {
    const std::uint64_t slot = sorted[at].first;
    if (probes ? slot >= totals.next_free : at == 0 || slot != sorted[at - 1].first) {
      run = {at};
    }
    const auto way = static_cast<double>(probes ? std::max(totals.next_free, slot) - slot : run.count);
    totals.next_free = std::max(totals.next_free, slot) + 1;
    ++run.count;
    run.steps += way;
    totals.steps += way;
    totals.longest_way = std::max(totals.longest_way, way);
    totals.worst = run.steps > totals.worst.steps ? run : totals.worst;
  }
  return totals;
}

}  // namespace

table_cost cost_in(std::span<const std::uint64_t> values, const slot_function& slots, crowding crowds) {
  std::vector<placed_key> sorted(values.size());
  slots.for_each_slot(values, [&](std::size_t index, std::uint64_t slot) {
    sorted[index] = {crowds == crowding::same_value ? values[index] : slot,
                     static_cast<std::uint32_t>(index)};
  });
  std::sort(sorted.begin(), sorted.end());
  const bool probes = crowds == crowding::nearby_slots;
  run_totals totals = walk(sorted, probes, 0);
  if (probes && totals.next_free > slots.size) {
    totals = walk(sorted, probes, totals.next_free - slots.size);
  }

  const auto keys = static_cast<double>(values.size());
  const auto size = static_cast<double>(slots.size);
  table_cost cost{1 + totals.steps / keys,
                  (probes ? ideal_linear_probing(keys, size) : ideal_chaining(keys, size)).hit};
  const double by_chance = probes ? most_overflow_by_chance(values.size(), slots.size) : fewest_keys - 1;
  cost.collapses = cost.slowdown() >= collapse_factor && totals.longest_way >= by_chance;
  const crowd::sharing if_chained =
      crowds == crowding::same_value ? crowd::sharing::value : crowd::sharing::slot;
  cost.worst = {.shares = probes ? crowd::sharing::cluster : if_chained,
                .table_size = slots.size,
                .steps = totals.worst.steps};
  for (const placed_key& key : std::span(sorted).subspan(totals.worst.first, totals.worst.count)) {
    cost.worst.members.push_back(key.second);
  }
  std::sort(cost.worst.members.begin(), cost.worst.members.end());
  return cost;
}

}  // namespace hashflood::detail::analyzing
