#include "proof.hpp"

#include <array>
#include <functional>
#include <limits>
#include <set>
#include <unordered_map>

#include <hashflood/detail/uniform.hpp>

#include "table.hpp"

namespace hashflood::test::generated {
namespace {

template <subject_key Key>
class flooder {
 public:
  flooder(const design& plan, std::uint64_t seed)
      : plan_(plan), random_(experiment_seed{seed}), known_hash_(plan, random_.next()) {}

  flood_costs costs_with(std::size_t count) {
    if (plan_.flaw == fault::markers_never_cleared) {
      return misses_around_churn(count);
    }
    if (plan_.flaw == fault::shared_iteration_order) {
      return copies(4 * count);  // Only part of a copy is slow, so it takes more keys to show.
    }
    if (plan_.flaw == fault::shared_order_in_merges) {
      return merges(capacity_for(plan_, 16 * count));
    }
    if (plan_.flaw == fault::keeps_repeats || plan_.flaw == fault::keeps_nan) {
      return repeats(count);
    }
    const std::vector<Key> crafted = colliding_keys(count + 1);
    return {miss_of_last(crafted), misses_among_ordinary_keys(count)};
  }

 private:
  static constexpr std::size_t sampled_misses = 200;

  static double places_per_key(const std::vector<Key>& keys,
                               const std::function<void(const Key&)>& operation) {
    const std::uint64_t before = places_visited;
    std::for_each(keys.begin(), keys.end(), operation);
    return static_cast<double>(places_visited - before) / static_cast<double>(keys.size());
  }

  Key random_key() {
    std::uint64_t bits = random_.next();
    if constexpr (std::same_as<Key, std::string>) {
      std::string key(12, ' ');
      for (char& letter : key) {
        letter = static_cast<char>('a' + std::exchange(bits, bits / 26) % 26);
      }
      return key;
    } else {
      return plan_.keys == key_type::number_32 ? bits >> 32 : bits;
    }
  }

  std::vector<Key> keys_where(std::size_t count, const std::function<bool(std::uint64_t hash)>& accepts) {
    std::set<Key> seen;
    std::vector<Key> keys;
    // A weak hash may never give a wanted value. Any keys then fill the set, and the proof fails.
    constexpr std::size_t most_idle_draws = std::size_t{1} << 22;
    for (std::size_t idle_draws = 0; keys.size() < count; ++idle_draws) {
      const bool takes_any = !accepts || idle_draws > most_idle_draws;
      if (Key key = random_key(); (takes_any || accepts(known_hash_(key))) && seen.insert(key).second) {
        keys.push_back(std::move(key));
        idle_draws = takes_any ? idle_draws : 0;
      }
    }
    return keys;
  }

  std::vector<Key> ordinary_keys(std::size_t count) { return keys_where(count, nullptr); }

  table<Key> filled(const std::vector<Key>& keys, std::uint64_t secret) {
    table<Key> set(plan_, secret);
    places_per_key(keys, [&set](const Key& key) { set.insert(key); });
    return set;
  }

  double misses_in(table<Key>& set) {
    return places_per_key(ordinary_keys(sampled_misses), [&set](const Key& key) { set.contains(key); });
  }

  double misses_among_ordinary_keys(std::size_t count) {
    table<Key> set = filled(ordinary_keys(count), random_.next());
    return misses_in(set);
  }

  /// The median of three fresh instances, so that no one secret makes or breaks the proof.
  double miss_of_last(const std::vector<Key>& keys) {
    std::vector<double> costs;
    for (int instance = 0; instance < 3; ++instance) {
      table<Key> set = filled({keys.begin(), keys.end() - 1}, random_.next());
      costs.push_back(places_per_key({keys.back()}, [&set](const Key& key) { set.contains(key); }));
    }
    std::sort(costs.begin(), costs.end());
    return costs[1];
  }

  flood_costs misses_around_churn(std::size_t count) {
    const std::vector<Key> live = ordinary_keys(count);
    table<Key> set = filled(live, random_.next());
    const double before = misses_in(set);
    for (std::size_t round = 0; round < 16 * capacity_for(plan_, count + 1); ++round) {
      const Key passing = random_key();
      set.insert(passing);
      set.erase(passing);
    }
    return {misses_in(set), before};
  }

  flood_costs copies(std::size_t count) {
    const std::uint64_t shared_secret = random_.next();
    const std::vector<Key> keys = ordinary_keys(count);
    const auto cost_of_copying = [&](const std::vector<Key>& order) {
      table<Key> copy(plan_, shared_secret);
      return places_per_key(order, [&copy](const Key& key) { copy.insert(key); });
    };
    return {cost_of_copying(filled(keys, shared_secret).keys_in_order()), cost_of_copying(keys)};
  }

  flood_costs merges(std::size_t capacity) {
    const std::uint64_t shared_secret = random_.next();
    const auto room = static_cast<std::size_t>(plan_.most_load * static_cast<double>(capacity));
    const std::vector<Key> held = ordinary_keys(capacity * 4 / 7);
    const std::vector<Key> others = ordinary_keys(held.size());
    const auto cost_of_merging = [&](std::vector<Key> order) {
      table<Key> both = filled(held, shared_secret);
      order.resize(room - held.size());
      return places_per_key(order, [&both](const Key& key) { both.insert(key); });
    };
    return {cost_of_merging(filled(others, shared_secret).keys_in_order()), cost_of_merging(others)};
  }

  flood_costs repeats(std::size_t count) {
    Key repeated = random_key();
    if constexpr (std::same_as<Key, std::uint64_t>) {
      repeated = plan_.flaw == fault::keeps_nan ? std::bit_cast<Key>(std::numeric_limits<double>::quiet_NaN())
                                                : repeated;
    }
    const auto cost_of_inserting = [&](const std::vector<Key>& keys) {
      table<Key> set(plan_, random_.next());
      return places_per_key(keys, [&set](const Key& key) { set.insert(key); });
    };
    return {cost_of_inserting(std::vector(count, repeated)), cost_of_inserting(ordinary_keys(count))};
  }

  /// Each birthday collision of two blocks doubles the keys.
  std::vector<Key> chained_collisions(std::size_t count) {
    std::vector<Key> keys(1);
    while (keys.size() < count) {
      std::unordered_map<std::uint64_t, Key> blocks;
      Key block = random_key();
      while (blocks.try_emplace(known_hash_(keys.front() + block), block).second) {
        block = random_key();
      }
      const Key twin = blocks.at(known_hash_(keys.front() + block));
      for (std::size_t i = 0, known = keys.size(); i < known; ++i) {
        keys.push_back(keys[i] + twin);
        keys[i] += block;
      }
    }
    keys.resize(count);
    return keys;
  }

  /// All but the last are inserted, and the last is then costly to miss.
  std::vector<Key> colliding_keys(std::size_t count) {
    if (plan_.hash >= hash_kind::folded_halves) {
      std::vector<Key> keys;
      for (std::size_t number = 1; number <= count; ++number) {
        keys.push_back(lossy_twin(number, count));
      }
      return keys;
    }
    if (plan_.hash == hash_kind::fnv) {
      return chained_collisions(count);
    }
    if (plan_.hash == hash_kind::small_hash) {
      return keys_where(count, [](std::uint64_t hash) { return hash == 1; });
    }
    const std::size_t capacity = capacity_for(plan_, count - 1);
    const auto home = [&](std::uint64_t hash, std::size_t places) { return home_of(plan_, hash, places); };
    const Key target = random_key();
    const std::uint64_t aim = known_hash_(target);
    std::function<bool(std::uint64_t)> collides;
    std::vector<bool> is_wanted(capacity);
    if (plan_.policy == collision_policy::double_hashing) {
      // Each key takes one slot of the target's path.
      for (std::size_t probe = 0; probe + 1 < count; ++probe) {
        is_wanted[(home(aim, capacity) + probe * step_of(aim, capacity)) % capacity] = true;
      }
      collides = [&](std::uint64_t hash) {
        const bool wanted = is_wanted[home(hash, capacity)];
        is_wanted[home(hash, capacity)] = false;
        return wanted;
      };
    } else if (plan_.policy == collision_policy::cuckoo_with_stash) {
      // Both homes lie among too few slots, so most keys end in the stash.
      collides = [&](std::uint64_t hash) {
        return home(hash, capacity) < count / 4 && home(second_hash(hash), capacity) < count / 4;
      };
    } else {
      const std::size_t places =
          capacity / (plan_.policy == collision_policy::tagged_groups ? group_size : 1);
      collides = [&, places](std::uint64_t hash) { return home(hash, places) == home(aim, places); };
    }
    std::vector<Key> keys = keys_where(count - 1, [&](std::uint64_t hash) {
      return shard_number(plan_, hash) == shard_number(plan_, aim) && collides(hash);
    });
    keys.push_back(target);
    return keys;
  }

  /// Keys that the public step of a lossy hash sends to one value.
  Key lossy_twin(std::size_t number, std::size_t count) const {
    if constexpr (std::same_as<Key, std::uint64_t>) {
      const unsigned half = plan_.keys == key_type::number_32 ? 16 : 32;
      constexpr std::uint64_t middle = std::uint64_t{1} << 30;
      const std::uint64_t state = hasher::shifted_in(0, number);
      switch (plan_.hash) {
        case hash_kind::combined_fields:
          return number << 32 | (middle - number * known_hash_.field_multiplier());
        case hash_kind::shifted_fields:
          return number << 32 | ((hasher::shifted_in(hasher::shifted_in(0, 0), middle) ^ state) -
                                 (hasher::shifted_in(state, 0) ^ state));
        case hash_kind::dropped_bits:
          return number << known_hash_.kept_bits();
        default:
          return number << half | number;
      }
    } else if (plan_.hash == hash_kind::joined_fields) {
      return stored_pair(std::string(number, 'k'), std::string(count + 1 - number, 'k'));
    } else if (plan_.hash == hash_kind::zero_product) {
      const std::array<std::uint64_t, 2> words{known_hash_.product_constant(), number};
      return Key(reinterpret_cast<const char*>(words.data()), sizeof words);
    } else if (plan_.hash == hash_kind::skipped_bytes) {
      return std::string(known_hash_.kept_bytes(), 'k') + std::to_string(number);
    } else {
      std::string key;
      for (unsigned bit = 0; bit < 16; ++bit) {
        const std::uint64_t carry = number >> bit & 1;
        key +=
            {static_cast<char>('A' + carry), static_cast<char>('~' - carry * known_hash_.small_multiplier())};
      }
      return key;
    }
  }

  design plan_;
  replay_source random_;
  hasher known_hash_;  ///< That of the adversary's own copy.
};

template <subject_key Key>
flood_proof try_with(const design& plan, std::uint64_t seed) {
  constexpr std::size_t fewer_keys = 48;
  flooder<Key> adversary(plan, seed);
  const flood_costs small = adversary.costs_with(fewer_keys);
  return {small, adversary.costs_with(flood_proof::growth * fewer_keys)};
}

}  // namespace

flood_proof try_to_flood(const design& plan, std::uint64_t seed) {
  return plan.has_string_keys() ? try_with<std::string>(plan, seed) : try_with<std::uint64_t>(plan, seed);
}

}  // namespace hashflood::test::generated
