#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/experiments/key_analysis.hpp>
#include <hashflood/detail/experiments/sweep.hpp>
#include <hashflood/detail/parallel.hpp>
#include <hashflood/detail/statistics.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/guarded_set.hpp>

#include "experiments/bucket_spread.hpp"

namespace hashflood::detail {
namespace {

constexpr double flood_factor = 4;
/// Short codes share a value of h·31 + c in threes and fours, which slows nothing.
constexpr double shortest_harmful_chain = 16;

/// Keeps the first of each key. The set is a guarded one, because these keys may well be an attack.
template <std::regular Key>
void drop_duplicates(std::vector<Key>& keys) {
  guarded_set<std::conditional_t<std::same_as<Key, std::string>, std::string_view, Key>> seen;
  seen.reserve(keys.size());
  std::size_t kept = 0;
  for (Key& key : keys) {
    // Moved first, so that the set views the place where the key stays.
    std::swap(keys[kept], key);
    kept += seen.insert(keys[kept]).second ? 1U : 0U;
  }
  keys.resize(kept);
}

data_table chain_length_table(const bucket_spread& seen, const random_spread& chance, double buckets) {
  data_table table{"chains",
                   "Buckets by the length of their chain",
                   {{"length", "Chain length", column_role::key},
                    {"buckets", "Buckets"},
                    {"random", "Under a random function"}}};

  const auto whole = [](double count) {
    return count < 1e15 ? cell(static_cast<std::uint64_t>(count)) : cell(count);
  };
  table.rows.push_back({"0", whole(buckets - seen.used_buckets), chance.buckets_holding(0, 0)});
  for (std::uint64_t least = 1; least <= std::max(seen.longest_chain(), chance.typical_longest());) {
    const std::uint64_t most = least <= 8 ? least : 2 * (least - 1);
    std::uint64_t count = 0;
    for (auto at = seen.buckets_by_length.lower_bound(least); at != seen.buckets_by_length.upper_bound(most);
         ++at) {
      count += at->second;
    }
    if (const double expected = chance.buckets_holding(least, most); count > 0 || expected >= 0.05) {
      table.rows.push_back(
          {with_commas(least) + (most > least ? " to " + with_commas(most) : ""), count, expected});
    }
    least = most + 1;
  }
  return table;
}

std::string shortened(const std::string& key) { return key.size() > 60 ? key.substr(0, 60) + "…" : key; }

data_table fullest_table(const bucket_spread& seen, const key_list& keys,
                         const std::vector<std::uint64_t>& bucket_of_key, key_encoding spelling) {
  data_table table{
      "fullest",
      "The fullest buckets",
      {{"bucket", "Bucket"}, {"keys", "Keys"}, {"first_key", "First key"}, {"second_key", "Second key"}}};
  for (const bucket_load& load : seen.fullest) {
    std::vector<cell>& row = table.rows.emplace_back(std::vector<cell>{to_decimal(load.bucket), load.keys});
    for (std::size_t index = 0; index < bucket_of_key.size() && row.size() < 4; ++index) {
      if (bucket_of_key[index] == load.bucket) {
        row.emplace_back(shortened(spelt(keys, index, spelling)));
      }
    }
    row.resize(4);
  }
  return table;
}

std::vector<cell> defended_row(const key_list& keys, double buckets, const defense_entry& defense,
                               experiment_seed seed) {
  // A million keys and more average out by themselves.
  const std::size_t seeds = key_count(keys) > 1'000'000 ? 3 : default_family_seeds;
  const std::uint64_t fitted = defense.fit_buckets(static_cast<std::uint64_t>(std::min(buckets, 0x1p62)));
  std::vector<double> costs(seeds);
  std::vector<double> longest(seeds);
  parallel_for(seeds, [&](std::size_t number) {
    const bucket_spread spread(defense.buckets_of(keys, fitted, seed.derive(number)),
                               static_cast<double>(fitted));
    costs[number] = spread.hit_cost();
    longest[number] = static_cast<double>(spread.longest_chain());
  });
  return {fmt::format("{}, median of {} seeds", defense.name, seeds), median(costs),
          static_cast<std::uint64_t>(median(longest)), quantile(costs, 1)};
}

/// A flood is beyond chance and also harmful; what is only beyond chance is uneven.
std::string verdict_on(const bucket_spread& seen, const random_spread& chance, double ideal_cost) {
  const auto longest = static_cast<double>(seen.longest_chain());
  const bool odd_chain = chance.rules_out_chain(seen);
  if (!odd_chain && !chance.rules_out_pairs(seen) && !chance.rules_out_gaps(seen)) {
    return "no flood";
  }
  const bool harmful_chain =
      odd_chain && (longest >= std::max(flood_factor * static_cast<double>(chance.typical_longest()),
                                        shortest_harmful_chain) ||
                    longest == seen.keys);
  return harmful_chain || seen.hit_cost() >= flood_factor * ideal_cost ? "flood" : "uneven";
}

}  // namespace

record analyze_keys(key_list keys, const fixed_hash& hash, const defense_entry& defense,
                    key_encoding spelling, experiment_seed seed) {
  const std::size_t read = key_count(keys);
  if (read == 0) {
    throw input_error("there are no keys to analyze");
  }
  std::visit([](auto& list) { drop_duplicates(list); }, keys);
  const std::optional<std::uint64_t> given = hash.parameters().buckets;
  const double buckets = given ? static_cast<double>(*given) : std::exp2(hash.value_bits());
  const std::vector<std::uint64_t> bucket_of_key = hash_all(hash, keys);
  const bucket_spread seen(bucket_of_key, buckets);
  const random_spread chance(key_count(keys), buckets);
  const double ideal_cost = ideal_chaining(seen.keys, buckets).hit;
  // The rows of reference are a table of their own, so that a baseline compares only the user's hash.
  const data_table own{"cost",
                       "These keys in a chained table",
                       {{"hash", "Hash", column_role::key},
                        {"hit_cost", "Keys compared per hit", column_role::count},
                        {"longest_chain", "Longest chain", column_role::count}},
                       {{hash.name(), seen.hit_cost(), seen.longest_chain()}},
                       true};
  const data_table comparison{"comparison",
                              "The same keys in a chained table",
                              {{"hash", "Hash", column_role::key},
                               {"hit_cost", "Keys compared per hit"},
                               {"longest_chain", "Longest chain"},
                               {"worst_hit_cost", "Per hit, worst seed"}},
                              {{hash.name(), seen.hit_cost(), seen.longest_chain(), {}},
                               {"a random function", ideal_cost, chance.typical_longest(), {}},
                               defended_row(keys, buckets, defense, seed)}};

  record result = start_record("analyze", fmt::format("How the keys spread under {}", hash.name()), seed);
  result.verdict = verdict_on(seen, chance, ideal_cost);
  result.summary = fmt::format(
      "A hit compares {} keys, where a random function would give {}. The longest chain has {}, "
      "where it would give about {}.",
      cell(seen.hit_cost()).display(), cell(ideal_cost).display(), counted(seen.longest_chain(), "key"),
      with_commas(chance.typical_longest()));
  result.sections = {
      {.id = "analysis",
       .title = "The keys",
       .facts = {{"keys", "Keys read", read},
                 {"distinct", "Distinct keys", key_count(keys)},
                 {"duplicates", "Duplicates, counted once", read - key_count(keys)},
                 {"buckets", "Buckets",
                  given ? cell(*given) : cell(fmt::format("2^{}, the whole value", hash.value_bits()))},
                 {"load", "Load", seen.keys / buckets}},
       .tables = {chain_length_table(seen, chance, buckets),
                  fullest_table(seen, keys, bucket_of_key, spelling), comparison, own},
       .charts = {{.kind = chart_kind::bars,
                   .title = "Buckets by the length of their chain",
                   .table = "chains",
                   .x = "length",
                   .y = "buckets",
                   .theory = "random",
                   .log_y = true}},
       .findings = {
           {"flood check", result.verdict == "flood" ? finding_status::failed : finding_status::passed}}}};
  return result;
}

}  // namespace hashflood::detail
