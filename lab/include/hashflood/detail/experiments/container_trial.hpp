#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include <hashflood/detail/experiments/trial.hpp>
#include <hashflood/detail/oracle.hpp>
#include <hashflood/key_rules.hpp>
#include <hashflood/seeded_hash.hpp>

// What the trials of real containers share, here and in programs that link optional libraries.
namespace hashflood::detail {

/// The stored integer keys as words. Throws `input_error` for a wider key.
std::vector<std::uint64_t> stored_words(const workload& work);

/// Calls `measure` with the stored keys, as a vector of `std::uint64_t` or of `std::string`.
template <std::invocable<const string_keys&> Measure>
trial_costs with_stored_keys(const workload& work, Measure measure) {
  if (const auto* strings = std::get_if<string_keys>(&work.keys)) {
    return measure(
        string_keys(strings->begin(), strings->begin() + static_cast<std::ptrdiff_t>(work.stored)));
  }
  return measure(stored_words(work));
}

/// Calls `measure(keys, hasher)` with the container's own hasher or, under a defense, a `seeded_hash`.
template <template <class> class OwnHash, class Measure>
  requires std::invocable<Measure, const string_keys&, OwnHash<std::string>>
trial_costs with_keys_and_hasher(const trial& run, Measure measure) {
  return with_stored_keys(run.work, [&]<class Key>(const std::vector<Key>& keys) {
    replay_source source(run.hashing.seed);
    return run.hashing.defense != nullptr ? measure(keys, seeded_hash<Key>::drawn_from(source))
                                          : measure(keys, OwnHash<Key>());
  });
}

/// Times the inserts and the hits; the caller counts the steps. `before_hits` runs between them.
template <class Map, std::invocable Pause>
  requires requires(Map map, typename Map::key_type key) { map.try_emplace(key); }
trial_costs time_container(Map& map, const std::vector<typename Map::key_type>& keys, Pause before_hits) {
  stopwatch clock;
  for (const auto& key : keys) {
    map.try_emplace(key);
  }
  trial_costs costs{.insert = {.nanoseconds = clock.lap(keys.size())}};
  before_hits();
  std::size_t found = 0;
  for (const auto& key : keys) {
    found += map.count(key);
  }
  costs.hit.nanoseconds = clock.lap(keys.size());
  if (found != keys.size()) {
    throw measurement_error("the container lost a key");
  }
  return costs;
}

/// Searches a container's own string hash. Gives fewer than `count` keys when that takes too long.
template <std::regular_invocable<const std::string&> Hash>
key_list strings_in_one_bucket(const bucket_rule& rule, std::size_t count, const key_rules& rules,
                               experiment_seed seed) {
  const auto hash_batch = [](const key_list& keys) {
    const auto& strings = std::get<string_keys>(keys);
    std::vector<std::uint64_t> values(strings.size());
    std::transform(strings.begin(), strings.end(), values.begin(), Hash());
    return values;
  };
  return search_bucket(hash_batch, rule,
                       {.count = count, .rules = rules, .seed = seed, .budget = {400'000'000, 400'000}});
}

/// Throws `input_error` if `method` found fewer than `count` keys.
workload whole_workload(key_list keys, std::size_t count, std::string method);

/// Keys with one whole value of a catalogue hash.
workload whole_value_attack(std::string_view hash, std::size_t count, const key_rules& rules,
                            experiment_seed seed);

/// Multiples of the live bucket count of `std::unordered_map`, or strings that share one of its buckets.
workload attack_std_hash(key_kind kind, std::size_t count, const key_rules& rules, experiment_seed seed);

}  // namespace hashflood::detail
