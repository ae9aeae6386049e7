// Attacks that study the adversary's copy of the table. What a miss costs tells where the key would go, so
// they need no hasher, no bucket interface and no idea of the table's design.
#include <algorithm>
#include <utility>

#include <hashflood/detail/check/attack_plan.hpp>
#include <hashflood/detail/statistics.hpp>

namespace hashflood::detail::checking {
namespace {

struct learned_keys {
  key_list stored;
  key_list absent;
  double extra_cost = 0;  ///< Of missing an absent key, in the adversary's table.
  /// The group outgrew what a table that builds trees may leave in a list.
  bool is_large = true;
};

key_list joined(key_list first, const key_list& second) {
  append_keys(first, second, 0, key_count(second));
  return first;
}

step listed_misses(std::size_t first, std::size_t count) {
  return {.what = action::find, .first = first, .count = count, .lists_costs = true};
}

/// About how many places a key can go. In a sparse table, most misses cost the least.
std::size_t estimate_places(const std::vector<std::uint64_t>& misses, std::size_t stored) {
  const auto cheapest =
      std::count(misses.begin(), misses.end(), *std::min_element(misses.begin(), misses.end()));
  return std::max(2 * stored,
                  stored * misses.size() / (misses.size() - static_cast<std::size_t>(cheapest) + 1));
}

/// Makes one place in the table stand out, by adding keys that cost as much to miss as the costliest known.
/// Then it collects more keys for that place. Each new key takes the place of a filler, since a rehash would
/// scatter what has been learned. Keys that bring the adversary's copy down are the attack as they stand.
class collision_search {
 public:
  collision_search(const adversary& attacker, std::size_t group, key_list filler, std::uint64_t pass)
      : attacker_(attacker),
        group_(group),
        pass_(pass),
        size_(key_count(filler)),
        learned_{std::move(filler), attacker.random_keys(2048, group, 100 + pass)} {}

  learned_keys run() {
    constexpr std::size_t most_draws_per_key = 6000;
    constexpr std::size_t marks = 4;
    const std::vector<std::uint64_t> misses = miss_costs();
    if (misses.empty()) {
      return learned_;
    }
    usual_cost_ = median({misses.begin(), misses.end()});
    places_ = estimate_places(misses, size_);
    learned_.absent =
        slice(learned_.absent,
              static_cast<std::size_t>(std::max_element(misses.begin(), misses.end()) - misses.begin()), 1);
    // The place stays small while keys are tried, since each miss may have to walk it.
    const std::size_t most_gathered =
        std::min({size_ / 4, std::size_t{64}, size_ * most_draws_per_key / 3 / places_});
    for (std::size_t more = 2; gathered_ + more <= most_gathered; more *= 2) {
      if (!gather(more, 1, 2 * places_)) {
        return learned_;
      }
      costliest_spot_ = std::max(costliest_spot_, learned_.extra_cost);
    }
    const double before = learned_.extra_cost;
    if (gather(size_ - gathered_, marks, std::min(2 * places_, most_draws_per_key))) {
      if (const std::vector<std::uint64_t> last = miss_costs(); !last.empty()) {
        learned_.extra_cost = median({last.begin(), last.end()}) - usual_cost_;
      }
      learned_.is_large = learned_.extra_cost >= 2 * costliest_spot_;
      was_scattered_ = 2 * learned_.extra_cost < before;
    }
    return learned_;
  }

  /// Keys that all go to one shard make it grow, and so lose their common place.
  bool was_scattered() const { return was_scattered_; }

 private:
  script after_inserts(const step& last) const {
    return {joined(learned_.stored, learned_.absent),
            {{action::insert, 0, size_}, last},
            group_,
            attacker_.seed().derive(pass_).derive(gathered_).value()};
  }

  std::vector<std::uint64_t> miss_costs() const {
    return attacker_.study(after_inserts(listed_misses(size_, key_count(learned_.absent))), true).values;
  }

  /// The costliest `marks` keys stay out of the table, and show what the place costs.
  bool gather(std::size_t more, std::size_t marks, std::size_t draws_per_key) {
    const run_result seen = attacker_.study(after_inserts({.what = action::search,
                                                           .first = size_,
                                                           .count = more + marks,
                                                           .least = places_,
                                                           .most = (more + marks) * draws_per_key}),
                                            true);
    if (seen.values.size() <= marks) {
      return false;
    }
    const key_list all = allowed_keys(attacker_.schema(), joined(seen.found, learned_.stored));
    learned_ = {slice(all, marks, size_), slice(all, 0, marks),
                static_cast<double>(seen.values[0]) - usual_cost_};
    gathered_ += more;
    return key_count(learned_.stored) == size_;
  }

  const adversary& attacker_;
  std::size_t group_;
  std::uint64_t pass_;
  std::size_t size_;
  learned_keys learned_;
  std::size_t gathered_ = 0;
  std::size_t places_ = 0;
  double usual_cost_ = 0;
  double costliest_spot_ = 0;
  bool was_scattered_ = false;
};

/// Learning takes a draw for each key and slot, so it leaves out the largest size.
size_plan learning_sizes(const adversary& attacker) {
  constexpr std::size_t most_keys = 1000;
  size_plan plan = attacker.target().sizes();
  plan.reserve = 0;
  while (plan.sizes.size() > 3 && plan.sizes.back() > 2 * most_keys) {
    plan.sizes.pop_back();
  }
  return plan;
}

learned_keys learn_collisions(adversary& attacker, std::size_t size, std::size_t group) {
  constexpr std::uint64_t most_passes = 3;
  learned_keys learned{attacker.random_keys(attacker.keys_before_growth(size), group), {}};
  for (std::uint64_t pass = 1;; ++pass) {
    collision_search search(attacker, group, std::move(learned.stored), pass);
    learned = search.run();
    if (!search.was_scattered() || pass == most_passes) {
      return learned;
    }
  }
}

/// Inserting the target takes the free slot at the end of its probe path. A key that then costs more to miss
/// would have taken that very slot, so it makes the path longer.
learned_keys learn_probe_path(adversary& attacker, std::size_t size, std::size_t group) {
  constexpr int most_failures = 16;
  const std::size_t wanted = attacker.keys_before_growth(size);
  std::size_t filler = wanted / 2;
  for (const rehash_point& rehash : attacker.rehashes()) {
    filler = rehash.keys < wanted - wanted / 8 ? rehash.keys : filler;
  }
  learned_keys learned{attacker.random_keys(filler, group), attacker.random_keys(1, group, 1)};
  replay_source source(attacker.seed().derive(2));
  const key_class look = key_classes(attacker.schema())[group];
  key_list tried;
  for (int failures = 0; key_count(learned.stored) < wanted && failures < most_failures;) {
    const std::size_t stored = key_count(learned.stored);
    draw_keys(attacker.schema(), look, wanted, source, tried);
    const step misses = listed_misses(stored + 1, wanted);
    const std::vector<std::uint64_t> costs =
        attacker
            .study({joined(joined(learned.stored, learned.absent), tried),
                    {{action::insert, 0, stored}, misses, {action::insert, stored, 1}, misses}})
            .values;
    if (costs.empty()) {
      break;
    }
    std::size_t costlier = 0;
    while (costlier < wanted && costs[wanted + costlier] <= costs[costlier]) {
      ++costlier;
    }
    append_keys(learned.stored, tried, costlier, 1);
    failures = costlier < wanted ? 0 : failures + 1;
  }
  learned.is_large = key_count(learned.stored) >= filler + size / 8;
  return learned;
}

attack_plan plan_learning(adversary& attacker, learned_keys (*learn)(adversary&, std::size_t, std::size_t)) {
  attack_plan plan{.found_nothing = "two processes place the same keys differently"};
  for (const std::size_t group : attacker.classes_placed_alike()) {
    const auto make = [&attacker, learn, group](std::size_t size) {
      learned_keys learned = learn(attacker, size, group);
      for (std::size_t i = 0; i < absent_keys(attacker.target().can()); ++i) {
        append_keys(learned.stored, learned.absent, i % key_count(learned.absent), 1);
      }
      std::optional<trial> made = standard_trial(attacker, std::move(learned.stored));
      if (made) {
        made->fell_short = !learned.is_large && size == learning_sizes(attacker).sizes.back();
      }
      return made;
    };
    plan.variants.push_back(
        {"chosen among " + key_classes(attacker.schema())[group].name + " by their cost in another instance",
         make, learning_sizes(attacker), true});
  }
  return plan;
}

}  // namespace

attack_plan plan_learned_collisions(adversary& attacker) { return plan_learning(attacker, learn_collisions); }

attack_plan plan_probe_path(adversary& attacker) {
  return attacker.has_met_a_cap() ? attack_plan{.found_nothing = "the table caps the length of its paths"}
                                  : plan_learning(attacker, learn_probe_path);
}

bool suffers_from_collisions(adversary& attacker) {
  const std::vector<std::size_t> sizes = learning_sizes(attacker).sizes;
  double before = 0;
  // A chain that is four times as long costs four times as much, and a tree hardly more.
  return !attacker.has_met_a_cap() && std::all_of(sizes.end() - 3, sizes.end(), [&](std::size_t size) {
    const double cost = learn_collisions(attacker, size, 0).extra_cost;
    return cost > 2 * std::exchange(before, cost);
  });
}

attack_plan plan_bucket_multiples(adversary& attacker) {
  const auto multiples = [&attacker](std::size_t count) {
    const key_schema& schema = attacker.schema();
    std::uint64_t buckets = 1;
    for (const rehash_point& rehash : attacker.rehashes()) {
      buckets = rehash.keys + absent_keys(attacker.target().can()) <= count ? rehash.buckets : buckets;
    }
    integer_keys keys(count);
    for (std::size_t i = 0; i < count; ++i) {
      keys[i] = schema.form == key_form::floating_point
                    ? schema.float_pattern(static_cast<double>((i + 1) * buckets))
                    : uint128{i + 1} * buckets;
    }
    return keys;
  };
  return attacker.schema().form == key_form::string
             ? attack_plan{}
             : plan_of({{"multiples of the live bucket count", multiples}}, attacker);
}

}  // namespace hashflood::detail::checking
