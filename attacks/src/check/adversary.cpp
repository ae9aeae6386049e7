#include <algorithm>
#include <span>

#include <hashflood/detail/check/adversary.hpp>
#include <hashflood/detail/statistics.hpp>

namespace hashflood::detail::checking {
key_list adversary::random_keys(std::size_t count, std::size_t group, std::uint64_t stream) const {
  return distinct_keys(schema(), key_classes(schema()).at(group), count, seed_.derive(stream));
}

run_result adversary::study(const script& operations, bool on_first_table) const {
  return target_.run(operations, {.on_first_table = on_first_table});
}

const std::vector<rehash_point>& adversary::rehashes() {
  if (rehashes_) {
    return *rehashes_;
  }
  const key_list keys = random_keys(target_.sizes().sizes.back());
  const std::vector<std::uint64_t> values =
      study({keys, {{action::watch_growth, 0, key_count(keys)}}}).values;
  std::vector<double> costs;
  for (std::size_t i = 0; i < values.size(); i += 2) {
    costs.push_back(static_cast<double>(values[i]));
  }
  const double usual = costs.empty() ? 0 : median(costs);
  // A rehash visits every key, which a probe sequence seldom does, and never at such a cost for each.
  const auto is_rehash = [&](std::size_t i) {
    const auto nearby = std::span(costs).subspan(i / 2, std::min(2 * i + 1, costs.size()) - i / 2);
    return costs[i] > 4 * usual + 2 * static_cast<double>(i) && 8 * costs[i] > std::ranges::max(nearby);
  };
  rehashes_.emplace();
  for (std::size_t i = 0; i < costs.size(); ++i) {
    const std::uint64_t buckets = values[2 * i + 1];
    if (target_.can().counts_buckets ? i == 0 || buckets != values[2 * i - 1] : is_rehash(i)) {
      rehashes_->push_back({i + 1, buckets});
    }
  }
  return *rehashes_;
}

std::optional<std::size_t> adversary::rehash_near(std::size_t size) {
  // The first of several, since shards grow one after the other. The wider range is for a table that grows
  // fourfold.
  for (const auto& [above, most] : {std::pair{3 * size / 5, 3 * size / 2}, {size / 2, 2 * size}}) {
    for (const rehash_point& point : rehashes()) {
      if (point.keys > above && point.keys <= most) {
        return point.keys;
      }
    }
  }
  return std::nullopt;
}

std::size_t adversary::keys_before_growth(std::size_t size) {
  const std::optional<std::size_t> full = rehash_near(size);
  return full ? *full - *full / 16 - 1 : size;
}

bool adversary::is_a_tree() {
  if (is_a_tree_) {
    return *is_a_tree_;
  }
  constexpr std::size_t misses = 128;
  const bool parses = target_.can().parses;
  const std::size_t largest = std::min<std::size_t>(target_.sizes().sizes.back(), 1024);
  const key_list keys = random_keys(largest + misses);
  std::vector<double> cheapest;
  std::vector<std::uint64_t> in_smaller_table;
  for (const std::size_t size : {largest / 64, largest / 8, largest}) {
    script filling{keys, {{.what = action::insert, .count = size, .lists_costs = parses}}};
    if (!parses) {
      filling.steps.push_back({.what = action::find, .first = largest, .count = misses, .lists_costs = true});
    }
    std::vector<std::uint64_t> costs = study(filling).values;
    cheapest.push_back(costs.empty() ? 0
                                     : static_cast<double>(std::ranges::min(costs)) /
                                           static_cast<double>(parses ? size : 1));
    // A higher load makes some misses costlier, and a deeper tree nearly all.
    std::size_t costlier = 0;
    for (std::size_t i = 0; i < std::min(costs.size(), in_smaller_table.size()); ++i) {
      costlier += costs[i] > in_smaller_table[i] ? 1U : 0U;
    }
    if (5 * costlier < 4 * in_smaller_table.size()) {
      return is_a_tree_.emplace(false);
    }
    in_smaller_table = std::move(costs);
  }
  // Each step adds three levels to a binary tree. The start-up of a parser can hide the first step in part.
  const double first_step = cheapest[1] - cheapest[0];
  const double second_step = cheapest[2] - cheapest[1];
  return is_a_tree_.emplace(first_step > 0 && second_step > (parses ? cheapest[1] / 16 : 0) &&
                            cheapest[2] < 4 * cheapest[1]);
}

const lesson& adversary::learn(learner method, std::size_t group, std::size_t keys) {
  // A run of slots grows by keys from all its places, but a late seed may scatter neighbouring places.
  if (method == learner::costly_place && test_for(group).is_alike_in_part) {
    method = learner::exact_place;
  }
  const auto name = std::tuple(method, group, keys);
  if (!lessons_.contains(name)) {
    const step learning{.what = action::learn,
                        .first = static_cast<std::size_t>(method),
                        .count = keys,
                        .least = spare_places()};
    lessons_.emplace(
        name, lesson(study({schema().no_keys(), {learning}, group, seed_.derive(2).value()}, true), keys));
  }
  return lessons_.at(name);
}

}  // namespace hashflood::detail::checking
