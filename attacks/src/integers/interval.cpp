// The attack on the multiplication method: a bucket is an interval of the products k·s mod 2^w.
#include <algorithm>

#include "algebra/rotation.hpp"
#include "attacks.hpp"

namespace hashflood::detail {
namespace {

class bucket_arcs {
 public:
  bucket_arcs(const fixed_hash& hash, unsigned key_bits)
      : form_(form_of<fraction_form>(hash)), key_bits_(key_bits) {
    const std::optional<std::uint64_t> buckets = hash.parameters().buckets;
    buckets_ = buckets ? *buckets : uint128{1} << form_.word_bits;
  }

  uint128 keys_in(std::uint64_t bucket) const {
    return count_visits(form_.multiplier, arc_of(bucket), key_bits_);
  }
  arc_visits visits(std::uint64_t bucket) const { return {form_.multiplier, arc_of(bucket)}; }

  /// Narrow keys fill the buckets unevenly. Looks for one with `enough`, else the fullest: among all of them
  /// if they or the keys are few, else among those of the first keys.
  std::uint64_t roomy_bucket(std::uint64_t enough) const {
    constexpr std::uint64_t most_tries = 1 << 16;
    const bool by_bucket = buckets_ <= most_tries;
    // With whole words the products are evenly spaced from 0, so no bucket has more than the first.
    const uint128 tries =
        key_bits_ >= form_.word_bits
            ? 1
            : std::min<uint128>(by_bucket ? buckets_ : wide_mask(key_bits_) + 1, most_tries);
    std::uint64_t fullest = 0;
    uint128 most = 0;
    for (std::uint64_t i = 0; i < tries && most < enough; ++i) {
      const std::uint64_t bucket = by_bucket ? i : high_half(i * form_.multiplier * buckets_);
      if (const uint128 keys = keys_in(bucket); keys > most) {
        most = keys;
        fullest = bucket;
      }
    }
    return fullest;
  }

 private:
  uint128 start_of(uint128 bucket) const {
    return bucket == buckets_ ? uint128{1} << 64 : ((bucket << 64) + buckets_ - 1) / buckets_;
  }
  arc arc_of(std::uint64_t bucket) const {
    return {low_half(start_of(bucket)), low_half(start_of(uint128{bucket} + 1) - 1)};
  }

  fraction_form form_;
  unsigned key_bits_;
  uint128 buckets_;
};

}  // namespace

key_source prepare_interval(const fixed_hash& hash, const craft_request& request) {
  const bucket_arcs arcs(hash, key_bits_for(hash, request));
  const std::uint64_t bucket = request.bucket ? *request.bucket : arcs.roomy_bucket(request.count);
  require_integers(arcs.keys_in(bucket), bucket, hash, request);
  return [visits = arcs.visits(bucket)](std::size_t count, key_list& batch) mutable {
    arc_visits local = visits;  // Cannot overlap the keys, so it stays in registers.
    for (uint128& key : resized<integer_keys>(batch, count)) {
      key = local.next();
    }
    visits = local;
  };
}

}  // namespace hashflood::detail
