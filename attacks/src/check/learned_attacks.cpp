// Attacks that study the adversary's copy of the table.
#include <algorithm>
#include <bit>
#include <functional>

#include <fmt/format.h>

#include <hashflood/detail/check/attack_plan.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr const char* placed_differently = "two processes place the same keys differently";

/// A table may let a list reach this many keys before it builds a tree, so a flood has to gather more.
constexpr std::size_t longest_list = 100;
constexpr std::size_t least_group = std::bit_ceil(longest_list);

/// In a larger table, a place takes too long to stand out by chance.
constexpr std::size_t most_places_to_climb = 100'000;

/// Learning takes a lookup for each key and slot, so it makes fewer keys than other attacks do.
std::size_t keys_to_learn(const adversary& attacker, learner method) {
  return std::min(method == learner::rare_place ? least_group + 32 : 4 * least_group,
                  attacker.target().sizes().sizes.back());
}

/// A chain that is four times as long costs four times as much, and a tree hardly more.
bool keeps_growing(const lesson& learned) {
  // A rehash may have scattered the keys just before a quarter of them were in.
  const double earlier =
      std::max(learned.extra_cost(learned.size() / 4), learned.extra_cost(learned.size() / 8));
  // Until a table first grows, every key stays in the group. Where it then grows in small steps, and each
  // scatters the group, a longer group takes several times as many keys.
  return learned.extra_cost(learned.size()) > 1.5 * earlier || learned.longest_rise().size() > longest_list;
}

bool has_large_group(const lesson& learned) { return learned.group_size() >= least_group; }

enum class trend : std::uint8_t { large_group, still_growing, levelled_off, unknown };

trend trend_of(const lesson& learned) {
  if (has_large_group(learned)) {
    return trend::large_group;
  }
  if (!learned.is_complete()) {
    return trend::unknown;
  }
  return keeps_growing(learned) ? trend::still_growing : trend::levelled_off;
}

const lesson& first_lesson(adversary& attacker, learner method, std::size_t group) {
  return attacker.learn(method, group, keys_to_learn(attacker, method));
}

/// Four times as many keys show whether a cost that is still growing has a bound.
const lesson& settled_lesson(adversary& attacker, learner method, std::size_t group) {
  const std::size_t keys = keys_to_learn(attacker, method);
  const lesson& first = first_lesson(attacker, method, group);
  const bool is_in_doubt = attacker.has_met_a_cap() || trend_of(first) == trend::still_growing;
  const bool has_room =
      4 * keys <= std::max(attacker.target().sizes().reserve, attacker.target().sizes().sizes.back());
  if (!first.is_complete() || !is_in_doubt || !has_room) {
    return first;
  }
  // Twice as many take a quarter of the time, and often settle it.
  if (!attacker.has_met_a_cap()) {
    const lesson& second = attacker.learn(method, group, 2 * keys);
    if (trend_of(second) != trend::still_growing) {
      return second;
    }
  }
  return attacker.learn(method, group, 4 * keys);
}

/// Makes trials from a lesson, and from a longer one for a size past its end.
struct learned_trials {
  adversary& attacker;
  const lesson& learned;
  learner method;
  std::size_t group;

  /// With about `size` keys in the table.
  std::optional<trial> at_peak(std::size_t size) const {
    const lesson& source = lesson_for(size);
    return source.size() < size ? std::nullopt : trial_of(source, source.peak(size), size);
  }

  /// With `size` keys of the longest rise, or all of them, on top of the keys before it.
  std::optional<trial> within_rise(std::size_t size) const {
    const lesson& source = lesson_for(size);
    const std::vector<std::size_t> rise = source.longest_rise();
    const std::size_t colliding = std::min(size, rise.size());
    std::optional<trial> made =
        colliding == 0 ? std::nullopt : trial_of(source, rise[colliding - 1], colliding);
    if (made) {
      made->keys = colliding;
    }
    return made;
  }

 private:
  const lesson& lesson_for(std::size_t size) const {
    return size > learned.size() ? attacker.learn(method, group, size) : learned;
  }

  /// A late seed may split a group. Several of its keys meet each part, where one meets a part by luck.
  std::optional<trial> trial_of(const lesson& source, std::size_t stored, std::size_t size) const {
    const std::size_t most_spared = method == learner::probe_path ? 0 : std::min<std::size_t>(size / 16, 15);
    return standard_trial(attacker,
                          source.keys_and_misses(stored, absent_keys(attacker.target().can()), most_spared));
  }
};

void add_learned_variant(attack_plan& plan, adversary& attacker, learner method, std::size_t group) {
  const lesson& learned = settled_lesson(attacker, method, group);
  const std::size_t top = learned.size();
  const trend seen = trend_of(learned);
  const bool is_settled = learned.ended_in_failure() ||
                          (seen == trend::still_growing ? top > 4 * least_group : seen != trend::unknown);
  // Most tables have no rare place, and then there is nothing to give up on.
  if (!is_settled && (method != learner::rare_place || top > 2 || attacker.spare_places() != 0)) {
    plan.gave_up = fmt::format("the search gave up after {}", counted(top, "key"));
    if (attacker.spare_places() != 0) {
      plan.gave_up += fmt::format(", in a table of about {} places", with_commas(attacker.spare_places()));
    }
  }
  if (top < 16) {
    return;
  }
  // A large group needs more keys only to stand out beside a costly hash.
  const bool stands_out = seen == trend::large_group && learned.extra_cost(top) > 8 * learned.usual_cost();
  const bool may_grow = !stands_out && learned.is_complete() && top <= 4 * least_group &&
                        4 * top <= attacker.target().sizes().reserve;
  const learned_trials trials{attacker, learned, method, group};
  const auto add_variant = [&, first = plan.variants.size()](auto make, std::vector<std::size_t> sizes,
                                                             std::size_t reserve) {
    const std::size_t largest = sizes.back();
    plan.variants.push_back({.label = "chosen among " + key_classes(attacker.schema())[group].name +
                                      " by their cost in another instance",
                             .make = std::bind_front(make, trials),
                             .sizes = {std::move(sizes), largest, reserve},
                             .is_learned = true,
                             .is_follow_up = plan.variants.size() > first,
                             .fell_short = !is_settled});
  };
  const auto peaks = [&](std::size_t factor) {
    const std::size_t middle = learned.peak(learned.peak(top) / factor);
    return std::vector{learned.peak(middle / factor), middle, learned.peak(top)};
  };
  // The cost of the largest group has levelled off. Two sizes measure that slowdown, and cannot take the
  // filling of many small groups for a flood.
  if (seen == trend::levelled_off) {
    add_variant(&learned_trials::at_peak, {peaks(4)[1], peaks(4)[2]}, 0);
    return;
  }
  const std::size_t rise = learned.longest_rise().size();
  const auto add_variants = [&](std::size_t reserve) {
    // Long steps bridge the rehashes. Short ones start past the keys that only fill a neighbourhood or a
    // group, which is a cost that does not grow.
    add_variant(&learned_trials::at_peak, peaks(4), reserve);
    // Over so short a range, the filling of many small trees would look like growth.
    if (seen == trend::large_group && reserve == 0) {
      add_variant(&learned_trials::at_peak, peaks(2), 0);
    }
    // Where each rehash scatters all keys, the peaks are uneven, and the growth shows between two rehashes.
    if (rise >= least_group) {
      add_variant(&learned_trials::within_rise, {rise / 16, rise / 4, rise}, reserve);
    }
  };
  // Three times as many keys take nine times as long to learn, so a large group first has its chance without.
  if (may_grow && seen == trend::large_group) {
    add_variants(0);
  }
  add_variants(may_grow ? 3 * top : 0);
}

integer_keys progression(uint128 first, uint128 gap, std::size_t count) {
  integer_keys keys(count);
  for (std::size_t i = 0; i < count; ++i) {
    keys[i] = first + i * gap;
  }
  return keys;
}

/// The first of the candidates whose miss gets costlier as the table takes the stored keys.
std::optional<uint128> first_to_collide(const adversary& attacker, const integer_keys& stored,
                                        integer_keys candidates) {
  std::erase_if(candidates, [&](uint128 key) { return !attacker.schema().holds(2 * key); });
  const step misses = listed_misses(stored.size(), candidates.size());
  const std::vector<std::uint64_t> costs =
      attacker
          .study({joined(stored, candidates),
                  {{action::insert, 0, 1}, misses, {action::insert, 1, stored.size() - 1}, misses}},
                 true)
          .values;
  for (std::size_t i = 0; i < costs.size() / 2; ++i) {
    if (costs[candidates.size() + i] > costs[i]) {
      return candidates[i];
    }
  }
  return std::nullopt;
}

/// A quarter of the keys take a sixteenth of the time, and show whether there is a path to fill.
const lesson& short_path_lesson(adversary& attacker, std::size_t group) {
  return attacker.learn(learner::probe_path, group, keys_to_learn(attacker, learner::probe_path) / 4);
}

/// Under double hashing each key has a path of its own, so no place gathers a large group. Filling one path
/// settles the doubt with far less work than a longer search for such a place.
bool path_settles_doubt(adversary& attacker, std::size_t group) {
  return attacker.spare_places() == 0 && !attacker.has_met_a_cap() && !attacker.is_a_tree() &&
         trend_of(first_lesson(attacker, learner::costly_place, group)) == trend::still_growing &&
         short_path_lesson(attacker, group).group_size() >= least_group / 4 &&
         has_large_group(first_lesson(attacker, learner::probe_path, group));
}

/// Under double hashing, a few keys in a row may lengthen a path by luck, which looks like a bounded list.
/// But only there does filling a path gather more keys than filling a place did.
bool bounds_its_paths(adversary& attacker) {
  return attacker.has_met_a_cap() || attacker.is_a_tree() ||
         (harm_of_collisions(attacker) == collision_harm::bounded &&
          short_path_lesson(attacker, 0).longest_rise().size() <
              settled_lesson(attacker, learner::costly_place, 0).longest_rise().size() + lesson::beyond_luck);
}

}  // namespace

attack_plan plan_learned_collisions(adversary& attacker) {
  attack_plan plan{.found_nothing = placed_differently};
  for (const std::size_t group : attacker.classes_placed_alike()) {
    plan.found_nothing = "no key stands out by what it costs to miss";
    const std::size_t spare = attacker.spare_places();
    const auto has_rare_place = [&] {
      return has_large_group(settled_lesson(attacker, learner::rare_place, group));
    };
    if (path_settles_doubt(attacker, group)) {
      add_learned_variant(plan, attacker, learner::probe_path, group);
      continue;
    }
    if (spare == 0 ? !attacker.is_a_tree() : spare <= most_places_to_climb && !has_rare_place()) {
      add_learned_variant(plan, attacker, learner::costly_place, group);
    } else if (spare != 0) {
      add_learned_variant(plan, attacker, learner::rare_place, group);
    }
    // A tree may keep a list of the keys that share a whole hash value.
    if (spare == 0 && group == 0 && harm_of_collisions(attacker) == collision_harm::bounded) {
      add_learned_variant(plan, attacker, learner::rare_place, group);
    }
  }
  return plan;
}

attack_plan plan_probe_path(adversary& attacker) {
  attack_plan plan{.found_nothing = placed_differently};
  for (const std::size_t group : attacker.classes_placed_alike()) {
    if (attacker.spare_places() != 0) {
      plan.gave_up = "the table is too large to be made anew for each key";
    } else if (bounds_its_paths(attacker)) {
      plan.found_nothing = "the table bounds the length of its paths";
    } else if (first_lesson(attacker, learner::probe_path, group).found_only_luck()) {
      plan.found_nothing = "no probe path gets longer as keys are added to it";
    } else {
      add_learned_variant(plan, attacker, learner::probe_path, group);
    }
  }
  return plan;
}

collision_harm harm_of_collisions(adversary& attacker) {
  // No fewer keys than this make a list into a tree.
  constexpr std::size_t shortest_list = 4;
  if (attacker.has_met_a_cap() || attacker.is_a_tree()) {
    return collision_harm::bounded;
  }
  if (!attacker.target().can().finds || attacker.spare_places() != 0) {
    return collision_harm::unknown;
  }
  const lesson& learned = settled_lesson(attacker, learner::costly_place, 0);
  const trend seen = trend_of(learned);
  if (seen == trend::large_group || seen == trend::still_growing) {
    return collision_harm::unbounded;
  }
  return seen == trend::levelled_off && learned.longest_rise().size() >= shortest_list
             ? collision_harm::bounded
             : collision_harm::unknown;
}

// Consecutive keys fill a run of places, which a walk in long steps meets again after one period. A second
// walk, in single steps, then finds the key that shares a place with one of them.
attack_plan plan_learned_multiples(adversary& attacker) {
  attack_plan plan{.found_nothing = "the table is not far larger than its keys need"};
  if (!attacker.schema().is_integer() || attacker.spare_places() == 0) {
    return plan;
  }
  plan.found_nothing = "no two numbers at a fixed distance share a place";
  const std::size_t run = attacker.target().sizes().sizes.back();
  const std::optional<uint128> near =
      first_to_collide(attacker, progression(1, 1, run), progression(2 * run, run - 1, std::size_t{1} << 16));
  const std::optional<uint128> twin =
      near ? first_to_collide(attacker, {run + 1, 2}, progression(*near - run, 1, run + 3)) : std::nullopt;
  if (twin) {
    const uint128 period = *twin - 2;
    plan.variants = plan_of({{"multiples of " + with_commas(period),
                              [period](std::size_t count) { return progression(period, period, count); }}},
                            attacker)
                        .variants;
    plan.variants.front().is_learned = true;
  }
  return plan;
}

attack_plan plan_bucket_multiples(adversary& attacker) {
  const auto multiples = [&attacker](std::size_t count) {
    const key_schema& schema = attacker.schema();
    std::uint64_t buckets = 1;
    for (const rehash_point& rehash : attacker.rehashes()) {
      buckets = rehash.keys + absent_keys(attacker.target().can()) <= count ? rehash.buckets : buckets;
    }
    integer_keys keys = progression(buckets, buckets, count);
    for (uint128& key : keys) {
      key = schema.is_integer() ? key : schema.float_pattern(static_cast<double>(low_half(key)));
    }
    return keys;
  };
  return plan_of({{"multiples of the live bucket count", multiples}}, attacker);
}

}  // namespace hashflood::detail::checking
