#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

namespace hashflood::detail {

struct bucket_load {
  std::uint64_t bucket;
  std::uint64_t keys;
};

/// How some keys lie in their buckets.
struct bucket_spread {
  /// `buckets` may be far more than memory holds.
  bucket_spread(std::span<const std::uint64_t> bucket_of_key, double buckets);

  std::uint64_t longest_chain() const { return fullest.front().keys; }
  double hit_cost() const { return 1 + colliding_pairs / keys; }

  double keys;
  double used_buckets = 0;
  double colliding_pairs = 0;
  std::map<std::uint64_t, std::uint64_t> buckets_by_length;  ///< Without the empty ones.
  std::vector<bucket_load> fullest;                          ///< The five fullest, fullest first.

 private:
  void add(bucket_load load);
};

/// What a random function does with as many keys and buckets: each chain's length is binomial.
class random_spread {
 public:
  /// A random function is called uneven less often than this, by each test.
  static constexpr double false_alarm_rate = 1e-6;

  random_spread(std::uint64_t keys, double buckets);

  /// The expected number of buckets with `least` to `most` keys.
  double buckets_holding(std::uint64_t least, std::uint64_t most) const;
  /// The greatest length that at least half a bucket is expected to reach.
  std::uint64_t typical_longest() const { return longest_expected_in(0.5); }
  /// Whether chance cannot explain the longest chain (a union bound), the colliding pairs (Chebyshev), or
  /// how few buckets are used (Chernoff).
  bool rules_out_chain(const bucket_spread& seen) const;
  bool rules_out_pairs(const bucket_spread& seen) const;
  bool rules_out_gaps(const bucket_spread& seen) const;

 private:
  std::uint64_t longest_expected_in(double buckets) const;

  std::vector<double> buckets_of_length_;
  double expected_pairs_;
};

}  // namespace hashflood::detail
