// The attack on a folded product: the high word of k·s, XOR its low word. That has no inverse, but the keys
// k = j·2^low below 2^(64 − top) control both of its ends:
//
//              high word                    low word
//     [ top: 0 | ...... | low: x ]   [ top: y | ...... | low: 0 ]
//
// The outer zeros come from the form of k. The bits x and y are neighbours, and are the top of j·s mod 2^64.
// So the j for which that lies in one arc give values that start with y and end with x. About
// 2^(64 − 2·top − 2·low) keys do.
#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/blind_keys.hpp>

#include "algebra/counting.hpp"
#include "algebra/rotation.hpp"
#include "attacks.hpp"

namespace hashflood::detail {
namespace {

/// Flat tables choose a place by the top bits, and compare only the keys that also have the same low byte.
constexpr unsigned tag_bits = 8;
/// Past this, not even one key is to be expected.
constexpr unsigned most_shared_bits = 32;

/// The keys whose values start with the `top` bits of `start`, and end with `low` zeros.
struct folded_keys {
  std::uint64_t multiplier = 0;
  unsigned key_bits = 0;
  std::uint64_t start = 0;
  unsigned top = 0;
  unsigned low = 0;

  arc target() const { return {start >> low, (start | low_mask(64 - top)) >> low}; }

  bool reach(std::uint64_t count) const {
    return top + low <= most_shared_bits && low < key_bits &&
           count_visits(multiplier, target(), std::min(key_bits, 64 - top) - low) >= count;
  }

  /// Raises `top` or `low` towards `most`, as long as `count` keys remain.
  void share_more(unsigned folded_keys::*end, unsigned most, std::uint64_t count) {
    for (folded_keys fewer = *this; ++(fewer.*end) <= most && fewer.reach(count);) {
      *this = fewer;
    }
  }

  key_source source() const {
    return
        [visits = arc_visits(multiplier, target()), low = low](std::size_t count, key_list& batch) mutable {
          for (uint128& key : resized<integer_keys>(batch, count)) {
            key = visits.next() << low;
          }
        };
  }
};

/// The largest run of values with the same top bits that lies within the bucket.
folded_keys keys_in_bucket(const fixed_hash& hash, const craft_request& request) {
  const uint128 buckets = *hash.parameters().buckets;
  const auto start_of = [&](uint128 bucket) { return ((bucket << 64) + buckets - 1) / buckets; };
  const uint128 bucket = request.bucket.value_or(0);
  folded_keys keys{form_of<folded_product_form>(hash).multiplier, key_bits_for(hash, request)};
  for (;; ++keys.top) {
    const uint128 rest = wide_mask(64 - keys.top);
    const uint128 start = (start_of(bucket) + rest) & ~rest;
    if (start + rest < start_of(bucket + 1)) {
      keys.start = low_half(start);
      return keys;
    }
  }
}

}  // namespace

key_source prepare_folded_interval(const fixed_hash& hash, const craft_request& request) {
  if (!hash.parameters().buckets) {
    throw attack_obstacle("it fixes only the ends of a value, so it needs --buckets");
  }
  folded_keys keys = keys_in_bucket(hash, request);
  if (!keys.reach(request.count)) {
    throw attack_obstacle(fmt::format("too few keys of --key-bits {} fix the top {} bits; lower --buckets",
                                      keys.key_bits, keys.top));
  }
  keys.share_more(&folded_keys::low, tag_bits, request.count);
  return keys.source();
}

integer_keys folded_product_keys(folded_product_form form, const blind_request& request) {
  validate(request.rules);
  folded_keys keys{form.multiplier, request.rules.key_bits.value_or(64)};
  const std::size_t count = low_half(std::min<uint128>(request.count, wide_mask(keys.key_bits)));
  // First a place in a table of this size, then the tag, and then a place in larger tables.
  keys.share_more(&folded_keys::top, doublings_for(count), count);
  keys.share_more(&folded_keys::low, tag_bits, count);
  keys.share_more(&folded_keys::top, most_shared_bits, count);
  key_list batch;
  keys.source()(count, batch);
  return std::get<integer_keys>(std::move(batch));
}

}  // namespace hashflood::detail
