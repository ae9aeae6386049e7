#include <span>

#include <hashflood/detail/tables/direct_table.hpp>
#include <hashflood/skip_list_map.hpp>
#include <hashflood/static_map.hpp>

#include "experiments/table_trials.hpp"

namespace hashflood::detail {
namespace {

/// `look_up(key, count_step)` searches the filled table.
template <class Key, class LookUp>
  requires std::invocable<LookUp, const Key&, void (*)()>
trial_costs search_all(const std::vector<Key>& keys, const workload& work, LookUp look_up) {
  const auto search = [&](std::span<const Key> wanted) {
    std::uint64_t steps = 0;
    stopwatch clock;
    for (const Key& key : wanted) {
      look_up(key, [&] { ++steps; });
    }
    const std::optional<double> time = clock.lap(wanted.size());
    return time ? operation_cost{tally{wanted.size(), steps}.mean(), time} : operation_cost{};
  };
  return {.hit = search(std::span(keys).first(work.stored)),
          .miss = search(std::span(keys).subspan(work.stored, work.absent))};
}

}  // namespace

trial_costs measure_direct(const trial& run) {
  const auto* keys = std::get_if<integer_keys>(&run.work.keys);
  if (keys == nullptr) {
    throw input_error("direct addressing takes integer keys, not strings");
  }
  direct_table table(run.key_bits);
  const auto each_key = [&](std::size_t first, std::size_t count, auto operate, const tally& counted) {
    stopwatch clock;
    for (const uint128 key : std::span(*keys).subspan(first, count)) {
      (table.*operate)(key);
    }
    return count == 0 ? operation_cost{} : operation_cost{counted.mean(), clock.lap(count)};
  };
  return {each_key(0, run.work.stored, &direct_table::insert, table.counts().insert),
          each_key(0, run.work.stored, &direct_table::find, table.counts().hit),
          each_key(run.work.stored, run.work.absent, &direct_table::find, table.counts().miss),
          table.bucket_count()};
}

trial_costs measure_perfect(const trial& run) {
  return std::visit(
      [&]<class Key>(const std::vector<Key>& keys) {
        std::vector<std::pair<Key, bool>> entries;
        for (const Key& key : std::span(keys).first(run.work.stored)) {
          entries.emplace_back(key, true);
        }
        const static_map<Key, bool> map(std::move(entries), replay_source(run.hashing.seed));
        trial_costs costs =
            search_all(keys, run.work, [&](const Key& key, auto count_step) { map.find(key, count_step); });
        costs.buckets = map.slot_count();
        return costs;
      },
      run.work.keys);
}

trial_costs measure_skip_list(const trial& run) {
  return std::visit(
      [&]<class Key>(const std::vector<Key>& keys) {
        skip_list_map<Key, bool, std::less<>, replay_source> map{replay_source(run.hashing.seed)};
        for (const Key& key : std::span(keys).first(run.work.stored)) {
          map.try_emplace(key);
        }
        return search_all(keys, run.work,
                          [&](const Key& key, auto count_step) { map.find(key, count_step); });
      },
      run.work.keys);
}

}  // namespace hashflood::detail
