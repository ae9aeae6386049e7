#include <algorithm>
#include <unordered_map>

#include <fmt/format.h>

#include <hashflood/craft.hpp>
#include <hashflood/detail/experiments/container_trial.hpp>
#include <hashflood/detail/live_table.hpp>
#include <hashflood/detail/tables/work_counts.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/guarded_map.hpp>

#include "experiments/table_trials.hpp"

namespace hashflood::detail {
namespace {

template <class Key>
using standard_hash = std::hash<Key>;

/// Of the standard libraries' string hashes, only libstdc++'s is in the catalogue.
bool string_hash_is_known() {
  const std::string sample = "a key of a few words";
  return hash_all(*make_hash("libstdc++-string"), string_keys{sample}).front() ==
         std::hash<std::string>()(sample);
}

}  // namespace

std::vector<std::uint64_t> stored_words(const workload& work) {
  std::vector<std::uint64_t> words(work.stored);
  const auto& keys = std::get<integer_keys>(work.keys);
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (high_half(keys[index]) != 0) {
      throw input_error("real containers are run with keys of at most 64 bits; pass --key-bits 64");
    }
    words[index] = low_half(keys[index]);
  }
  return words;
}

workload whole_value_attack(std::string_view hash, std::size_t count, const key_rules& rules,
                            experiment_seed seed) {
  crafted_keys crafted = craft_keys(*make_hash(hash), {.count = count, .rules = rules, .seed = seed});
  return {.keys = std::move(crafted.keys),
          .stored = count,
          .method = fmt::format("{} on {}", crafted.attack, hash)};
}

workload whole_workload(key_list keys, std::size_t count, std::string method) {
  if (key_count(keys) < count) {
    throw input_error(fmt::format("{} found only {}; lower --sizes or widen the key rules", method,
                                  counted(key_count(keys), "key")));
  }
  return {.keys = std::move(keys), .stored = count, .method = std::move(method)};
}

workload attack_std_hash(key_kind kind, std::size_t count, const key_rules& rules, experiment_seed seed) {
  using map = std::unordered_map<std::uint64_t, bool>;
  if (kind == key_kind::string && string_hash_is_known()) {
    return whole_value_attack("libstdc++-string", count, rules, seed);
  }
  if (kind == key_kind::string) {
    const bucket_rule live = bucket_rule::modulo(live_bucket_counts<map>(count).back());
    return whole_workload(strings_in_one_bucket<std::hash<std::string>>(live, count, rules, seed), count,
                          "bucket search on std::hash");
  }
  integer_keys keys = craft_for_table<map>(count);
  if (const unsigned bits = rules.key_bits.value_or(64); keys.back() > wide_mask(bits)) {
    const std::uint64_t buckets = live_bucket_counts<map>(count).back();
    if (uint128{count - 1} * buckets > wide_mask(bits)) {
      throw input_error(
          fmt::format("{} in one of the container's {} buckets need more than --key-bits {}; "
                      "raise it, or lower --sizes",
                      counted(count, "key"), with_commas(buckets), bits));
    }
    const hash_choice division{"division"};
    keys = std::get<integer_keys>(
        craft_keys(*division.with_buckets(buckets), {.count = count, .rules = rules}).keys);
  }
  return {.keys = std::move(keys), .stored = count, .method = "multiples of the live bucket count"};
}

trial_costs measure_std_map(const trial& run) {
  return with_keys_and_hasher<standard_hash>(
      run, []<class Key, class Hash>(const std::vector<Key>& keys, Hash hash) {
        std::unordered_map<Key, bool, Hash> map(0, hash);
        trial_costs costs = time_container(map, keys, [] {});
        // Read from the buckets, because a count of comparisons misses nodes that a cached hash tells apart.
        tally hits{.operations = keys.size()};
        for (std::size_t bucket = 0; bucket < map.bucket_count(); ++bucket) {
          const std::size_t length = map.bucket_size(bucket);
          hits.steps += length * (length + 1) / 2;
        }
        costs.hit.steps = hits.mean();
        costs.buckets = map.bucket_count();
        return costs;
      });
}

trial_costs measure_guarded_map(const trial& run) {
  return with_stored_keys(run.work, []<class Key>(const std::vector<Key>& keys) {
    guarded_map<Key, bool> map;
    trial_costs costs = time_container(map, keys, [] {});
    costs.hit.steps = map.statistics().mean_hit;
    return costs;
  });
}

}  // namespace hashflood::detail
