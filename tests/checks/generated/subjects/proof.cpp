#include "proof.hpp"

#include <functional>
#include <set>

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
    while (keys.size() < count) {
      if (Key key = random_key(); (!accepts || accepts(known_hash_(key))) && seen.insert(key).second) {
        keys.push_back(std::move(key));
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

  /// All but the last are inserted, and the last is then costly to miss.
  std::vector<Key> colliding_keys(std::size_t count) {
    if (plan_.hash >= hash_kind::folded_halves) {
      std::vector<Key> keys;
      for (std::size_t number = 1; number <= count; ++number) {
        keys.push_back(lossy_twin(number));
      }
      return keys;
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
  Key lossy_twin(std::size_t number) const {
    if constexpr (std::same_as<Key, std::uint64_t>) {
      const unsigned half = plan_.keys == key_type::number_32 ? 16 : 32;
      return plan_.hash == hash_kind::folded_halves ? number << half | number
                                                    : number << known_hash_.kept_bits();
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
