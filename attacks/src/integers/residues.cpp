// Attacks that list one residue class: the keys themselves, or the values that a mixer is to produce.
#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include <hashflood/detail/modular.hpp>
#include <hashflood/detail/text.hpp>

#include "attacks.hpp"

namespace hashflood::detail {
namespace {

/// The numbers x up to `largest` for which x mod period is first + i·step, in ascending order.
class residue_class {
 public:
  residue_class(uint128 first, uint128 step, std::optional<uint128> period, uint128 largest)
      : first_(first), step_(step), period_(period.value_or(0)), largest_(largest), next_(first) {}

  /// Stops at 2^128 − 1.
  uint128 size() const {
    if (period_ == 0) {
      return members_up_to(largest_);
    }
    const uint128 whole_periods = largest_ / period_ * members_up_to(period_ - 1);
    return std::max(whole_periods, whole_periods + members_up_to(largest_ % period_));
  }

  uint128 next() {
    const uint128 member = period_start_ + next_;
    next_ += step_;
    if (period_ != 0 && next_ >= period_) {
      next_ = first_;
      period_start_ += period_;
    }
    return member;
  }

 private:
  uint128 members_up_to(uint128 last) const {
    const uint128 later = (last - first_) / step_;
    return last < first_ ? 0 : std::max(later, later + 1);
  }

  uint128 first_;
  uint128 step_;
  uint128 period_;  ///< 0: none.
  uint128 largest_;
  uint128 next_;
  uint128 period_start_ = 0;
};

/// The numbers of `bits` bits whose remainder by `period` lands in the bucket. Bucket 0 has the most.
residue_class periodic_class(const fixed_hash& hash, const craft_request& request, uint128 period,
                             unsigned bits) {
  const std::optional<std::uint64_t> buckets = hash.parameters().buckets;
  return {request.bucket.value_or(0), buckets ? *buckets : period, period, wide_mask(bits)};
}

key_source source_of(residue_class members, const fixed_hash& hash, const craft_request& request) {
  require_integers(members.size(), request.bucket.value_or(0), hash, request);
  return [members](std::size_t count, key_list& batch) mutable {
    residue_class local = members;  // Cannot overlap the keys, so it stays in registers.
    for (uint128& key : resized<integer_keys>(batch, count)) {
      key = local.next();
    }
    members = local;
  };
}

/// The least x with a·x ≡ bucket (mod m).
std::uint64_t least_solution(std::uint64_t a, std::uint64_t bucket, std::uint64_t m) {
  const std::uint64_t common = std::gcd(a, m);
  if (bucket % common != 0) {
    throw input_error(
        fmt::format("0 keys exist in bucket {}: with this multiplier every bucket in use is a multiple of {}",
                    bucket, common));
  }
  return multiply_mod(bucket / common, *inverse_mod(a / common, m / common), m / common);
}

/// Keys narrower than the mixer are the preimages that happen to fit, one in 2^(missing bits).
key_source narrow_preimages(const mixer& mix, const fixed_hash& hash, const craft_request& request) {
  const unsigned bits = key_bits_for(hash, request);
  residue_class values = periodic_class(hash, request, uint128{1} << mix.bits, mix.bits);
  const uint128 expected = std::min(values.size(), uint128{request.count} << (mix.bits - bits));
  const uint128 by_search = uint128{request.count} * hash.parameters().buckets.value_or(low_mask(64));
  if (expected > request.budget || request.count > limits::keys_in_memory ||
      (request.attack.empty() && std::min(by_search, wide_mask(bits)) < expected)) {
    throw attack_obstacle(fmt::format("only one preimage in 2^{} fits --key-bits {}", mix.bits - bits, bits));
  }
  const mixer_inverse unmix(mix);
  const std::uint64_t tries = low_half(std::min<uint128>(values.size(), request.budget));
  std::vector<std::uint64_t> keys;
  for (std::uint64_t tried = 0; tried < tries && keys.size() < request.count; ++tried) {
    if (const std::uint64_t key = unmix(low_half(values.next())); key <= low_mask(bits)) {
      keys.push_back(key);
    }
    if (request.progress && tried % (1 << 22) == 0) {
      request.progress("inverting the mixer", keys.size(), request.count);
    }
  }
  if (keys.size() < request.count && tries < values.size()) {
    throw input_error(
        fmt::format("--budget {} ran out after {} of {} keys", request.budget, keys.size(), request.count));
  }
  require_integers(keys.size(), request.bucket.value_or(0), hash, request);
  return [keys = std::move(keys), next = std::size_t{0}](std::size_t count, key_list& batch) mutable {
    for (uint128& key : resized<integer_keys>(batch, count)) {
      key = keys[next++];
    }
  };
}

}  // namespace

key_source prepare_multiples(const fixed_hash& hash, const craft_request& request) {
  const auto form = form_of<residue_form>(hash);
  const unsigned bits = key_bits_for(hash, request);
  if (form.period) {
    return source_of(periodic_class(hash, request, *form.period, bits), hash, request);
  }
  const std::uint64_t m = *hash.parameters().buckets;
  const std::uint64_t first = least_solution(form.multiplier, request.bucket.value_or(0), m);
  return source_of({first, m / std::gcd(form.multiplier, m), std::nullopt, wide_mask(bits)}, hash, request);
}

key_source prepare_any_multiplier(const fixed_hash& hash, const craft_request& request) {
  const std::uint64_t m = *hash.parameters().buckets;
  const std::uint64_t first =
      least_solution(form_of<residue_form>(hash).multiplier, request.bucket.value_or(0), m);
  const unsigned bits = key_bits_for(hash, request);
  const residue_class members(first, m, std::nullopt, wide_mask(bits));
  if (members.size() < request.count) {
    throw attack_obstacle(fmt::format("only {} keys of --key-bits {} collide under every multiplier",
                                      to_decimal(members.size()), bits));
  }
  return source_of(members, hash, request);
}

key_source prepare_mixer_inverse(const fixed_hash& hash, const craft_request& request) {
  const auto mix = form_of<mixer>(hash);
  const unsigned bits = key_bits_for(hash, request);
  if (bits < mix.bits) {
    return narrow_preimages(mix, hash, request);
  }
  key_source values = source_of(periodic_class(hash, request, uint128{1} << mix.bits, bits), hash, request);
  return [values = std::move(values), unmix = mixer_inverse(mix), word = wide_mask(mix.bits)](
             std::size_t count, key_list& batch) {
    values(count, batch);
    for (uint128& key : std::get<integer_keys>(batch)) {
      key = (key & ~word) | unmix(low_half(key & word));
    }
  };
}

}  // namespace hashflood::detail
