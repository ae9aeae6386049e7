#include "experiments/bucket_spread.hpp"

#include <algorithm>
#include <cmath>

#include <hashflood/guarded_map.hpp>

namespace hashflood::detail {

bucket_spread::bucket_spread(std::span<const std::uint64_t> bucket_of_key, double buckets)
    : keys(static_cast<double>(bucket_of_key.size())) {
  if (buckets <= 8 * keys) {
    std::vector<std::uint32_t> loads(static_cast<std::size_t>(buckets));
    for (const std::uint64_t bucket : bucket_of_key) {
      ++loads[bucket];
    }
    for (std::uint64_t bucket = 0; bucket < loads.size(); ++bucket) {
      add({bucket, loads[bucket]});
    }
  } else {
    guarded_map<std::uint64_t, std::uint32_t> loads(bucket_of_key.size());
    for (const std::uint64_t bucket : bucket_of_key) {
      ++loads[bucket];
    }
    for (const auto& [bucket, load] : loads) {
      add({bucket, load});
    }
  }
}

void bucket_spread::add(bucket_load load) {
  constexpr std::size_t kept = 5;
  if (load.keys == 0) {
    return;
  }
  ++used_buckets;
  ++buckets_by_length[load.keys];
  colliding_pairs += static_cast<double>(load.keys) * static_cast<double>(load.keys - 1) / 2;
  const auto is_fuller = [](const bucket_load& a, const bucket_load& b) {
    return a.keys != b.keys ? a.keys > b.keys : a.bucket < b.bucket;
  };
  if (fullest.size() < kept || is_fuller(load, fullest.back())) {
    fullest.insert(std::upper_bound(fullest.begin(), fullest.end(), load, is_fuller), load);
    fullest.resize(std::min(fullest.size(), kept));
  }
}

random_spread::random_spread(std::uint64_t keys, double buckets) {
  const auto n = static_cast<double>(keys);
  expected_pairs_ = n * (n - 1) / (2 * buckets);
  // Past this length, less than 10^-100 of a bucket is expected.
  const double load = n / buckets;
  buckets_of_length_.resize(std::min(keys, static_cast<std::uint64_t>(load + 30 * std::sqrt(load) + 100)) +
                            1);
  if (buckets == 1) {
    buckets_of_length_.back() = 1;
    return;
  }
  double logarithm = std::log(buckets) + n * std::log1p(-1 / buckets);
  for (std::size_t length = 0; length < buckets_of_length_.size(); ++length) {
    buckets_of_length_[length] = std::exp(logarithm);
    logarithm +=
        std::log(static_cast<double>(keys - length) / static_cast<double>(length + 1) / (buckets - 1));
  }
}

double random_spread::buckets_holding(std::uint64_t least, std::uint64_t most) const {
  double expected = 0;
  for (std::uint64_t length = least; length <= most && length < buckets_of_length_.size(); ++length) {
    expected += buckets_of_length_[length];
  }
  return expected;
}

std::uint64_t random_spread::longest_expected_in(double buckets) const {
  std::size_t length = buckets_of_length_.size() - 1;
  for (double tail = buckets_of_length_[length]; tail < buckets && length > 1;) {
    tail += buckets_of_length_[--length];
  }
  return length;
}

bool random_spread::rules_out_chain(const bucket_spread& seen) const {
  return seen.longest_chain() > longest_expected_in(false_alarm_rate);
}

bool random_spread::rules_out_gaps(const bucket_spread& seen) const {
  const double expected = buckets_holding(1, buckets_of_length_.size());
  return expected - seen.used_buckets > std::sqrt(-2 * expected * std::log(false_alarm_rate));
}

bool random_spread::rules_out_pairs(const bucket_spread& seen) const {
  // Pairs collide pairwise independently, so their variance is below their mean.
  return seen.colliding_pairs - expected_pairs_ > std::sqrt(expected_pairs_ / false_alarm_rate);
}

}  // namespace hashflood::detail
