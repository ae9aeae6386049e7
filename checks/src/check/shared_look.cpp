#include "check/shared_look.hpp"

#include <algorithm>
#include <utility>

namespace hashflood::detail::checking {
namespace {

/// One key of each set in turn, so that a limit on repeats or on the size of the table hits all sets alike.
script in_turn(const subject& target, std::span<const key_list> sets) {
  key_list keys = target.schema().no_keys();
  std::size_t most = 0;
  for (const key_list& set : sets) {
    most = std::max(most, key_count(set));
  }
  for (std::size_t index = 0; index < most; ++index) {
    for (const key_list& set : sets) {
      append_keys(keys, set, index, 1);
    }
  }
  return standard_script(std::move(keys), target.can());
}

}  // namespace

bool can_share_a_look(const trial& tried, std::size_t size) {
  constexpr std::size_t longest_keys = 64;
  return 10 * tried.keys >= 9 * size && key_bytes(tried.crafted.keys) <= longest_keys * tried.keys;
}

std::optional<screening> clear_together(subject& target, std::span<const trial* const> trials,
                                        control_runs& controls) {
  std::vector<key_list> sets;
  trial all;
  for (const trial* each : trials) {
    sets.push_back(each->crafted.keys);
    all.keys += each->keys;
    all.control_name += each->control_name + ";";
  }
  all.crafted = in_turn(target, sets);
  all.control = [&](const script& /*crafted*/) -> std::optional<script> {
    sets.clear();
    for (const trial* each : trials) {
      std::optional<script> control = each->control(each->crafted);
      if (!control) {
        return std::nullopt;
      }
      sets.push_back(std::move(control->keys));
    }
    return in_turn(target, sets);
  };
  const attack_variant variant{
      "", [&](std::size_t /*size*/) { return std::exchange(all, {}); }, {{}, all.keys}};
  sampler runs(target, variant, controls);
  const std::optional<screening> look = runs.take_first_look();
  const std::optional<sample> seen = runs.last_sample(workload::insert);
  return seen && !seen->is_noticeable() ? look : std::nullopt;
}

}  // namespace hashflood::detail::checking
