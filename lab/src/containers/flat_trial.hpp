#pragma once

#include <hashflood/detail/experiments/container_trial.hpp>
#include <hashflood/detail/tables/work_counts.hpp>

namespace hashflood::detail {

/// Flat maps show no buckets, so their work is counted in calls of the equality function. That misses the
/// slots which a stored part of the hash rules out; the time beside it does not.
struct counting_equal {
  std::uint64_t* calls = nullptr;

  template <std::equality_comparable Key>
  bool operator()(const Key& a, const Key& b) const {
    ++*calls;
    return a == b;
  }
};

/// `Map<Key, Hash>` compares with `counting_equal`.
template <template <class, class> class Map, template <class> class OwnHash>
trial_costs measure_flat_map(const trial& run) {
  return with_keys_and_hasher<OwnHash>(
      run, []<class Key, class Hash>(const std::vector<Key>& keys, Hash hash) {
        std::uint64_t calls = 0;
        std::uint64_t insert_calls = 0;
        Map<Key, Hash> map(0, hash, counting_equal{&calls});
        trial_costs costs = time_container(map, keys, [&] { std::swap(calls, insert_calls); });
        costs.insert.steps = tally{keys.size(), insert_calls}.mean();
        costs.hit.steps = tally{keys.size(), calls}.mean();
        costs.buckets = map.bucket_count();
        return costs;
      });
}

}  // namespace hashflood::detail
