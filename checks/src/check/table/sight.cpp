#include "check/table/sight.hpp"

#include <algorithm>
#include <cmath>

#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail::checking {
namespace {

/// The first calls may also grow a buffer of the test's.
constexpr std::size_t fewest_changes = 8;

/// Whether the same misses cost otherwise in a fuller table. In a very large one, few do.
bool sees_lookups(const adversary& attacker) {
  constexpr std::size_t few_keys = 16;
  const std::size_t largest = attacker.target().sizes().sizes.back();
  for (const std::size_t wanted : {512U, 8192U, 131'072U}) {
    key_list keys = attacker.random_keys(wanted + std::min(wanted, largest));
    const std::size_t stored = std::min(largest, key_count(keys) / 2);
    const step misses = listed_misses(stored, key_count(keys) - stored);
    // Two loads, since one may be just after a rehash.
    const std::size_t middle = stored * 3 / 4;
    const std::vector<std::uint64_t> costs = attacker
                                                 .study({std::move(keys),
                                                         {{action::insert, 0, few_keys},
                                                          misses,
                                                          {action::insert, few_keys, middle - few_keys},
                                                          misses,
                                                          {action::insert, middle, stored - middle},
                                                          misses}})
                                                 .values;
    std::size_t changes = 0;
    for (std::size_t i = 0; i < costs.size() / 3; ++i) {
      changes += costs[i] != costs[misses.count + i] || costs[i] != costs[2 * misses.count + i] ? 1U : 0U;
    }
    if (changes >= fewest_changes) {
      return true;
    }
  }
  return false;
}

/// Whether the same keys cost otherwise in another order. In a table the cost then varies as the square root
/// of their number; the growth of a buffer makes it vary far less.
bool sees_parses(const adversary& attacker) {
  constexpr std::size_t parses = 8;
  key_list keys = attacker.random_keys(attacker.target().sizes().sizes.back());
  replay_source source(attacker.seed());
  script orders{attacker.schema().no_keys()};
  for (std::size_t order = 0; order <= parses; ++order) {
    orders.steps.push_back({.what = action::insert,
                            .first = key_count(orders.keys),
                            .count = key_count(keys),
                            .lists_costs = true});
    std::visit([&](auto& list) { shuffle(list, source); }, keys);
    append_keys(orders.keys, keys, 0, key_count(keys));
  }
  const std::vector<std::uint64_t> costs = attacker.study(orders).values;
  if (costs.empty()) {
    return false;
  }
  // The first parse may also set things up.
  const auto [least, most] = std::minmax_element(costs.begin() + 1, costs.end());
  return static_cast<double>(*most - *least) >= std::sqrt(static_cast<double>(key_count(keys))) / 2;
}

}  // namespace

bool meter_sees_table(const adversary& attacker) {
  return attacker.target().can().parses ? sees_parses(attacker) : sees_lookups(attacker);
}

}  // namespace hashflood::detail::checking
