// Looks for an XOR difference whose pairs share a bucket far more often than 1 in m, over seeds and first
// keys.
//
// The meter sees a shared bucket: y costs more to miss once x is inserted. One insertion so tests every
// difference at once. Random pairs collide less often as a table grows. A weak pair does not, so n of them
// give a number of collisions that grows with n.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/check/attack_plan.hpp>

namespace hashflood::detail::checking {
namespace {

/// Stands for a partner that is unrelated to the first key.
constexpr uint128 unrelated = 0;

class pair_scripts {
 public:
  explicit pair_scripts(const adversary& attacker)
      : attacker_(attacker), look_(key_classes(attacker.schema()).front()), filter_(attacker.schema().rules) {
    const key_rules& rules = attacker.schema().rules;
    if (attacker.schema().form == key_form::string) {
      const std::size_t fixed = rules.prefix.size() + rules.suffix.size();
      look_.size = std::clamp(fixed + 8, rules.min_length, rules.max_length) - fixed;
    }
  }

  unsigned bits() const {
    const auto string_bits = static_cast<unsigned>(8 * std::min<std::size_t>(look_.size, 8));
    return attacker_.schema().form == key_form::string ? string_bits : attacker_.schema().bits;
  }

  /// Each round looks up the partners of a new key, inserts that key, and looks them up again. A difference
  /// that leads out of the key rules is left out; `used` gets the index of each one that is not.
  script make(const std::vector<uint128>& differences, std::size_t rounds, std::size_t filler,
              std::vector<std::size_t>& used) const {
    const key_schema& schema = attacker_.schema();
    replay_source source(attacker_.seed().derive(differences.size()));
    script made{distinct_keys(schema, look_, filler, attacker_.seed())};
    filler = key_count(made.keys);
    key_list drawn;
    for (std::size_t round = 0; round < rounds; ++round) {
      if (round % (filler / 16 + 2) == 0) {
        made.steps.insert(made.steps.end(), {{action::renew}, {action::insert, 0, filler}});
      }
      const std::size_t first = key_count(made.keys);
      draw_keys(schema, look_, 1, source, drawn);
      append_keys(made.keys, drawn, 0, 1);
      for (std::size_t i = 0; i < differences.size(); ++i) {
        if (differences[i] == unrelated) {
          draw_keys(schema, look_, 1, source, drawn);
          append_keys(made.keys, drawn, 0, 1);
        }
        if (differences[i] == unrelated || add_partner(made.keys, first, differences[i])) {
          used.push_back(i);
        }
      }
      const step misses{.what = action::find,
                        .first = first + 1,
                        .count = key_count(made.keys) - first - 1,
                        .lists_costs = true};
      made.steps.insert(made.steps.end(), {misses, {action::insert, first, 1}, misses});
    }
    return made;
  }

 private:
  bool add_partner(key_list& keys, std::size_t first, uint128 difference) const {
    if (auto* numbers = std::get_if<integer_keys>(&keys)) {
      const uint128 key = (*numbers)[first] ^ difference;
      const bool is_allowed = attacker_.schema().holds(key);
      numbers->resize(numbers->size() + (is_allowed ? 1 : 0), key);
      return is_allowed;
    }
    auto& strings = std::get<string_keys>(keys);
    std::string key = strings[first];
    for (std::size_t at = attacker_.schema().rules.prefix.size(); difference != 0; ++at, difference >>= 8) {
      key[at] = static_cast<char>(key[at] ^ static_cast<char>(difference));
    }
    const bool is_allowed = filter_.accepts(key);
    strings.resize(strings.size() + (is_allowed ? 1 : 0), key);
    return is_allowed;
  }

  const adversary& attacker_;
  key_class look_;
  rule_filter filter_;
};

/// For each pair of the script, whether it shared a bucket.
std::vector<bool> collisions_in(const script& pairs, const run_result& run) {
  std::vector<bool> collided;
  bool is_before = false;
  for (const step& each : pairs.steps) {
    // The same misses are listed twice, before and after the insertion.
    is_before = each.lists_costs ? !is_before : is_before;
    if (each.lists_costs && is_before && !run.values.empty()) {
      const std::uint64_t* before = &run.values[2 * collided.size()];
      for (std::size_t i = 0; i < each.count; ++i) {
        collided.push_back(before[each.count + i] > before[i]);
      }
    }
  }
  return collided;
}

struct pair_tally {
  uint128 difference = unrelated;
  double collisions = 0;
  double trials = 0;

  /// Pulled towards 0, so that a few lucky trials do not lead.
  double rate() const { return collisions / (trials + 8); }
};

/// One or two bits anywhere, or three close together: heavier differences are diluted by carries.
std::vector<pair_tally> light_differences(unsigned bits) {
  std::vector<pair_tally> tallies;
  for (unsigned low = 0; low < bits; ++low) {
    for (unsigned high = low; high < bits; ++high) {
      const uint128 ends = uint128{1} << low | uint128{1} << high;
      tallies.push_back({ends});
      for (unsigned middle = low + 1; middle < high && high < low + 8; ++middle) {
        tallies.push_back({ends | uint128{1} << middle});
      }
    }
  }
  return tallies;
}

/// Sorts the most frequent first.
void tally(std::vector<pair_tally>& tallies, std::size_t rounds, std::size_t filler,
           const adversary& attacker) {
  std::vector<uint128> differences(tallies.size());
  std::transform(tallies.begin(), tallies.end(), differences.begin(),
                 [](const pair_tally& each) { return each.difference; });
  std::vector<std::size_t> used;
  const script pairs = pair_scripts(attacker).make(differences, rounds, filler, used);
  const std::vector<bool> collided = collisions_in(pairs, attacker.study(pairs));
  for (std::size_t i = 0; i < collided.size(); ++i) {
    tallies[used[i]].collisions += collided[i] ? 1 : 0;
    ++tallies[used[i]].trials;
  }
  std::stable_sort(tallies.begin(), tallies.end(),
                   [](const pair_tally& a, const pair_tally& b) { return a.rate() > b.rate(); });
}

std::optional<uint128> find_weak_difference(adversary& attacker, std::size_t filler) {
  std::vector<pair_tally> tallies = light_differences(pair_scripts(attacker).bits());
  tally(tallies, 20, filler, attacker);
  // Most differences are as good as random ones. In a tree, though, every near key shares the path of x. A
  // table that filters by a tag charges nothing for a shared bucket, and so shows far fewer than 1 in m.
  const auto with_collisions = static_cast<std::size_t>(std::count_if(
      tallies.begin(), tallies.end(), [](const pair_tally& each) { return each.collisions > 0; }));
  if (tallies.empty() || tallies[tallies.size() / 5].collisions >= 2 ||
      with_collisions * filler < tallies.size()) {
    return std::nullopt;
  }
  tallies.resize(std::min<std::size_t>(tallies.size(), 32));
  tally(tallies, 128, filler, attacker);
  const bool stands_out = tallies.front().rate() >= 1.0 / 12;
  return stands_out && harm_of_collisions(attacker) == collision_harm::unbounded
             ? std::optional(tallies.front().difference)
             : std::nullopt;
}

readings collisions_per_size(const script& pairs, const run_result& run) {
  const std::vector<bool> collided = collisions_in(pairs, run);
  const auto count = static_cast<double>(std::count(collided.begin(), collided.end(), true));
  const double scale =
      100 * static_cast<double>(pairs.steps[1].count) / static_cast<double>(collided.size() + 1);
  readings costs;
  costs[workload::miss] = {scale * count, scale * std::sqrt(count + 1)};
  return costs;
}

std::string spell_difference(uint128 difference) {
  return high_half(difference) == 0
             ? fmt::format("0x{:x}", low_half(difference))
             : fmt::format("0x{:x}{:016x}", high_half(difference), low_half(difference));
}

}  // namespace

attack_plan plan_weak_pairs(adversary& attacker) {
  // Good mixers too have pairs that often share one of 256 buckets, but not one of 1,024.
  const std::size_t largest = std::min<std::size_t>(attacker.target().sizes().sizes.back(), 512);
  const size_plan sizes{{largest / 16, largest / 4, largest}, largest};
  // Without a seed there is no rate over seeds, and the search for collisions has the last word.
  if (attacker.classes_placed_alike() == std::vector<std::size_t>{0}) {
    return {.found_nothing = "the table has no seed"};
  }
  // Just after a rehash, when homes are free and the next rehash is far.
  const auto filler_for = [&attacker](std::size_t size) { return attacker.rehash_near(size).value_or(size); };
  attack_plan plan{.found_nothing = "no pair of keys collides much more often than random ones"};
  const std::optional<uint128> difference = find_weak_difference(attacker, filler_for(sizes.screening));
  if (!difference) {
    return plan;
  }
  const auto make = [=, &attacker](std::size_t size) {
    const auto pairs = [&attacker, filler = filler_for(size)](const std::vector<uint128>& differences) {
      std::vector<std::size_t> used;
      return pair_scripts(attacker).make(differences, 1024, filler, used);
    };
    return trial{pairs({*difference}), filler_for(size),
                 [pairs](const script&) { return pairs(std::vector(32, unrelated)); }};
  };
  plan.variants.push_back({.label = "keys that differ by XOR " + spell_difference(*difference),
                           .make = make,
                           .sizes = sizes,
                           .is_learned = true,
                           .read = collisions_per_size,
                           .unit = "collisions per 100 pairs"});
  return plan;
}

}  // namespace hashflood::detail::checking
