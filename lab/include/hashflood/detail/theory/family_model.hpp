#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <hashflood/detail/text.hpp>
#include <hashflood/detail/theory/defense_catalogue.hpp>

// A family as `verify` sees it, and the two ways to judge one: try every member, or sample members.
namespace hashflood::detail {

struct fraction {
  uint128 numerator = 0;
  uint128 denominator = 1;

  /// In lowest terms: "2/17", "1".
  std::string text() const;
  double value() const { return static_cast<double>(numerator) / static_cast<double>(denominator); }
};

using coefficient_list = std::vector<uint128>;

struct family_model {
  using batch_hash = std::function<void(const coefficient_list& member, std::span<const std::uint64_t> keys,
                                        std::span<std::uint64_t> buckets)>;

  std::string definition;
  std::uint64_t buckets = 1;
  uint128 universe = 2;     ///< The keys are the numbers below this.
  coefficient_list ranges;  ///< A member is one coefficient below each of these.
  fraction bound;           ///< On the probability that a pair collides.
  batch_hash evaluate;
  std::function<std::string(std::uint64_t)> key_name = to_decimal;
  std::uint64_t modulus = 0;  ///< If any. Sampling tries keys that differ by it.
};

/// The `evaluate` of a model, from a function that makes one member of its coefficients.
template <std::invocable<const coefficient_list&> Make>
family_model::batch_hash members_made_by(Make make) {
  return [make](const coefficient_list& coefficients, std::span<const std::uint64_t> keys,
                std::span<std::uint64_t> buckets) {
    std::transform(keys.begin(), keys.end(), buckets.begin(), make(coefficients));
  };
}

/// For each pair of keys, the number of members under which it collides.
class pair_counts {
 public:
  explicit pair_counts(std::size_t keys) : keys_(keys), counts_(keys * keys) {}

  void add_member(std::span<const std::uint64_t> buckets);

  std::size_t keys() const { return keys_; }
  std::uint64_t members() const { return members_; }
  std::uint64_t collisions(std::size_t x, std::size_t y) const {
    return counts_[std::min(x, y) * keys_ + std::max(x, y)];
  }
  /// The first of the pairs that collide most.
  std::pair<std::size_t, std::size_t> worst_pair() const;

 private:
  std::size_t keys_;
  std::uint64_t members_ = 0;
  std::vector<std::uint32_t> counts_;
};

struct probability_range {
  double low;
  double high;
};

/// The chance that any range of one sampled verdict misses its true value, and so of a false refutation.
inline constexpr double sampling_risk = 1e-9;

/// Holds the true probability except with chance `risk`, by Chernoff's bound in its relative-entropy form.
probability_range confidence_range(std::uint64_t events, std::uint64_t trials, double risk);

struct pair_verdict {
  std::string definition;
  std::string worst_pair;
  std::uint64_t pairs = 0;
  std::uint64_t collisions = 0;
  std::uint64_t members = 0;
  fraction bound;
  std::optional<probability_range> confidence{};  ///< Only when sampled.

  bool refuted() const;
  /// A fraction when exact, else a range.
  std::string probability() const;
};

/// Throws `input_error`, at once, where that would take more than some seconds.
pair_counts count_all_pairs(const family_model& family);

pair_verdict enumerate_pairs(const family_model& family);

/// Whether `dependent_keys` takes no more than some seconds.
bool can_test_independence(const family_model& family, unsigned k);

/// The first k keys whose buckets are not independent and uniform; none if the family is k-independent.
std::optional<std::vector<std::uint64_t>> dependent_keys(const family_model& family, unsigned k);

/// Draws `seeds` members, and tries every pair of some keys that are known to trouble weak hashes.
pair_verdict sample_pairs(const family_model& family, std::uint64_t seeds, experiment_seed seed);

/// The same through the defense's own `drawn_from`. One with no proved bound is held to 1/m.
pair_verdict sample_pairs(const defense_entry& defense, hashflood::key_kind kind, std::uint64_t buckets,
                          std::uint64_t seeds, experiment_seed seed);

}  // namespace hashflood::detail
