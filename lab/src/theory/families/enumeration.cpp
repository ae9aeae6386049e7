#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/theory/family_model.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

// A step takes about a nanosecond.
constexpr double most_enumeration_steps = 1e10;
constexpr uint128 most_enumerated_keys = 4'096;

double member_count(const family_model& family) {
  return std::accumulate(family.ranges.begin(), family.ranges.end(), 1.0,
                         [](double product, uint128 range) { return product * static_cast<double>(range); });
}

std::string rough_count(double count) {
  if (count < 1e15) {
    return with_commas(static_cast<uint128>(count));
  }
  return std::isfinite(count) ? fmt::format("about 2^{:.0f}", std::log2(count)) : "over 2^1000";
}

/// Counts up, the first coefficient fastest. False after the last member.
bool next_member(coefficient_list& member, const coefficient_list& ranges) {
  for (std::size_t i = 0; i < member.size(); ++i) {
    if (++member[i] < ranges[i]) {
      return true;
    }
    member[i] = 0;
  }
  return false;
}

template <std::invocable<std::span<const std::uint64_t>> Visit>
void for_each_member(const family_model& family, Visit visit) {
  std::vector<std::uint64_t> keys(low_half(family.universe));
  std::iota(keys.begin(), keys.end(), 0);
  std::vector<std::uint64_t> buckets(keys.size());
  coefficient_list member(family.ranges.size());
  do {
    family.evaluate(member, keys, buckets);
    visit(buckets);
  } while (next_member(member, family.ranges));
}

/// Steps through the rising sequences of numbers below `universe`. False after the last.
bool next_subset(std::vector<std::uint64_t>& subset, std::uint64_t universe) {
  for (std::size_t i = subset.size(); i-- > 0;) {
    if (subset[i] + (subset.size() - i) < universe) {
      std::iota(subset.begin() + static_cast<std::ptrdiff_t>(i), subset.end(), subset[i] + 1);
      return true;
    }
  }
  return false;
}

/// `by_key` has each key's bucket under every member.
bool is_jointly_uniform(const std::vector<std::vector<std::uint32_t>>& by_key,
                        const std::vector<std::uint64_t>& subset, std::uint64_t buckets,
                        std::size_t outcomes) {
  std::vector<std::uint32_t> seen(outcomes);
  for (std::size_t member = 0; member < by_key[0].size(); ++member) {
    std::uint64_t outcome = 0;
    for (const std::uint64_t key : subset) {
      outcome = outcome * buckets + by_key[key][member];
    }
    ++seen.at(outcome);
  }
  return std::all_of(seen.begin(), seen.end(), [&](std::uint32_t times) { return times == seen[0]; });
}

}  // namespace

std::string fraction::text() const {
  uint128 divisor = denominator;
  for (uint128 rest = numerator; rest != 0;) {
    rest = std::exchange(divisor, rest) % rest;
  }
  const std::string top = to_decimal(numerator / divisor);
  return divisor == denominator ? top : top + "/" + to_decimal(denominator / divisor);
}

void pair_counts::add_member(std::span<const std::uint64_t> buckets) {
  ++members_;
  for (std::size_t x = 0; x < keys_; ++x) {
    std::uint32_t* row = &counts_[x * keys_];
    for (std::size_t y = x + 1; y < keys_; ++y) {
      row[y] += buckets[x] == buckets[y] ? 1U : 0U;
    }
  }
}

std::pair<std::size_t, std::size_t> pair_counts::worst_pair() const {
  const auto worst = std::max_element(counts_.begin() + 1, counts_.end());  // Past the pair (0, 0).
  const auto index = static_cast<std::size_t>(worst - counts_.begin());
  return {index / keys_, index % keys_};
}

bool pair_verdict::refuted() const {
  return confidence ? confidence->low > bound.value()
                    : collisions * bound.denominator > bound.numerator * members;
}

std::string pair_verdict::probability() const {
  return confidence ? fmt::format("{:.3g} to {:.3g}", confidence->low, confidence->high)
                    : fraction{collisions, members}.text();
}

pair_counts count_all_pairs(const family_model& family) {
  const auto keys = static_cast<double>(family.universe);
  if (keys < 2) {
    throw input_error("a pair needs at least two keys");
  }
  const double steps_a_member = keys * keys / 2 + 30 * keys + 4'000;
  if (family.universe > most_enumerated_keys ||
      member_count(family) * steps_a_member > most_enumeration_steps) {
    throw input_error(
        fmt::format("too large to enumerate: {} members on {} keys; choose smaller parameters, "
                    "or add --sample",
                    rough_count(member_count(family)), rough_count(keys)));
  }
  pair_counts counts(low_half(family.universe));
  for_each_member(family, [&](std::span<const std::uint64_t> buckets) { counts.add_member(buckets); });
  return counts;
}

pair_verdict enumerate_pairs(const family_model& family) {
  const pair_counts counts = count_all_pairs(family);
  const auto [x, y] = counts.worst_pair();
  return {.definition = family.definition,
          .worst_pair = family.key_name(x) + " and " + family.key_name(y),
          .pairs = counts.keys() * (counts.keys() - 1) / 2,
          .collisions = counts.collisions(x, y),
          .members = counts.members(),
          .bound = family.bound};
}

bool can_test_independence(const family_model& family, unsigned k) {
  const auto keys = static_cast<double>(family.universe);
  double subsets = 1;
  for (unsigned chosen = 0; chosen < k; ++chosen) {
    subsets *= (keys - chosen) / (chosen + 1);
  }
  const double members = member_count(family);
  return k <= keys && members * keys <= 3e7 && 3 * subsets * (members + 30) * k <= most_enumeration_steps;
}

std::optional<std::vector<std::uint64_t>> dependent_keys(const family_model& family, unsigned k) {
  std::vector<std::uint64_t> subset(k);
  std::iota(subset.begin(), subset.end(), 0);
  const double outcomes = std::pow(static_cast<double>(family.buckets), k);
  if (outcomes > member_count(family)) {
    return subset;  // Some outcome has no member.
  }
  std::vector<std::vector<std::uint32_t>> by_key(low_half(family.universe));
  for_each_member(family, [&](std::span<const std::uint64_t> buckets) {
    for (std::size_t key = 0; key < buckets.size(); ++key) {
      by_key[key].push_back(static_cast<std::uint32_t>(buckets[key]));
    }
  });
  do {
    if (!is_jointly_uniform(by_key, subset, family.buckets,
                            static_cast<std::size_t>(std::llround(outcomes)))) {
      return subset;
    }
  } while (next_subset(subset, by_key.size()));
  return std::nullopt;
}

}  // namespace hashflood::detail
