#include <cmath>
#include <set>

#include <fmt/format.h>

#include <hashflood/detail/theory/family_model.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail {
namespace {

double relative_entropy(double seen, double truth) {
  const auto term = [](double p, double q) { return p == 0 ? 0 : p * std::log(p / q); };
  return term(seen, truth) + term(1 - seen, 1 - truth);
}

/// Neighbours, multiples of each modulus, keys that differ only in high bits, and a few random ones.
std::vector<std::uint64_t> suspect_numbers(uint128 universe, std::uint64_t buckets, std::uint64_t modulus) {
  std::set<uint128> keys{0, universe - 1};
  for (const uint128 stride : {uint128{1}, uint128{buckets}, uint128{modulus}, wide_mask(61), universe / 4,
                               universe / 256, uint128{1} << 8, uint128{1} << 32, uint128{0x15000000000}}) {
    keys.insert({stride, stride + 1, 2 * stride, 3 * stride});
  }
  replay_source source(experiment_seed{buckets});
  for (int extra = 0; extra < 4; ++extra) {
    keys.insert(wide_uniform_below(source, universe));
  }
  return {keys.begin(), keys.lower_bound(universe)};
}

/// Trailing and leading zero bytes, swaps, equivalent blocks, and one changed byte at many lengths.
string_keys suspect_strings() {
  using namespace std::string_literals;
  string_keys keys{""s, "\0"s, "\0\0"s, "a"s, "a\0"s, "\0a"s, "ab"s, "ba"s, "Ez"s, "FY"s, "Aa"s, "BB"s};
  for (const std::size_t length : {8U, 16U, 17U, 65U}) {
    std::string key(length, 'x');
    keys.insert(keys.end(), {key, key + "\0\0"s});
    key[length / 2] = '\xF8';
    keys.push_back(key);
  }
  return keys;
}

/// The long suspects differ only in their middle byte and their length.
std::string string_name(const std::string& key) {
  return key.size() < 8
             ? quote(key)
             : fmt::format("{} bytes around {}", key.size(), quote(key.substr(key.size() / 2 - 1, 3)));
}

/// `draw(seed)` gives the buckets of the keys called `names` under one member.
template <std::invocable<experiment_seed> Draw>
pair_verdict sampled_verdict(std::string definition, fraction bound, const std::vector<std::string>& names,
                             std::uint64_t seeds, experiment_seed seed, Draw draw) {
  pair_counts counts(names.size());
  for (std::uint64_t member = 0; member < seeds; ++member) {
    counts.add_member(draw(seed.derive(member)));
  }
  const auto [x, y] = counts.worst_pair();
  const std::uint64_t pairs = names.size() * (names.size() - 1) / 2;
  // The worst pair is picked after the fact, so the risk is shared out among all of them.
  return {.definition = std::move(definition),
          .worst_pair = names[x] + " and " + names[y],
          .pairs = pairs,
          .collisions = counts.collisions(x, y),
          .members = seeds,
          .bound = bound,
          .confidence =
              confidence_range(counts.collisions(x, y), seeds, sampling_risk / static_cast<double>(pairs))};
}

}  // namespace

probability_range confidence_range(std::uint64_t events, std::uint64_t trials, double risk) {
  const double seen = static_cast<double>(events) / static_cast<double>(trials);
  const double most_entropy = std::log(2 / risk) / static_cast<double>(trials);
  const auto edge_towards = [&](double outside) {
    double inside = seen;
    for (int halving = 0; halving < 100; ++halving) {
      const double middle = (inside + outside) / 2;
      (relative_entropy(seen, middle) <= most_entropy ? inside : outside) = middle;
    }
    return outside;
  };
  return {edge_towards(0), edge_towards(1)};
}

pair_verdict sample_pairs(const family_model& family, std::uint64_t seeds, experiment_seed seed) {
  const std::vector<std::uint64_t> keys = suspect_numbers(family.universe, family.buckets, family.modulus);
  std::vector<std::string> names(keys.size());
  std::transform(keys.begin(), keys.end(), names.begin(), family.key_name);
  coefficient_list member(family.ranges.size());
  return sampled_verdict(family.definition, family.bound, names, seeds, seed, [&](experiment_seed drawn) {
    replay_source source(drawn);
    std::transform(family.ranges.begin(), family.ranges.end(), member.begin(),
                   [&](uint128 range) { return wide_uniform_below(source, range); });
    std::vector<std::uint64_t> buckets(keys.size());
    family.evaluate(member, keys, buckets);
    return buckets;
  });
}

pair_verdict sample_pairs(const defense_entry& defense, hashflood::key_kind kind, std::uint64_t buckets,
                          std::uint64_t seeds, experiment_seed seed) {
  const bool integers = kind == hashflood::key_kind::integer;
  const std::vector<std::uint64_t> numbers = suspect_numbers(uint128{1} << 64, buckets, 0);
  const string_keys strings = suspect_strings();
  std::vector<std::string> names(integers ? numbers.size() : strings.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    names[i] = integers ? to_decimal(numbers[i]) : string_name(strings[i]);
  }
  const key_list keys = integers ? key_list(integer_keys(numbers.begin(), numbers.end())) : key_list(strings);
  const fraction bound{static_cast<uint128>(std::ceil(defense.universality.value_or(1))), buckets};
  return sampled_verdict(
      fmt::format("{} on {}, m = {}", defense.name, integers ? "64-bit keys" : "strings", buckets), bound,
      names, seeds, seed, [&](experiment_seed drawn) { return defense.buckets_of(keys, buckets, drawn); });
}

}  // namespace hashflood::detail
