#pragma once

#include <cstdint>
#include <string>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/families/requirements.hpp>
#include <hashflood/detail/modular.hpp>

namespace hashflood::detail {

/// The least Mersenne prime above every 64-bit key. 2^61 − 1 would not do: x and x + p always collide.
inline constexpr uint128 mersenne_89 = wide_mask(89);

/// (a·x + b) mod p, for a and b below p, and p either 2^89 − 1 or any positive 64-bit number.
constexpr uint128 multiply_add_mod(uint128 a, std::uint64_t x, uint128 b, uint128 p) {
  const uint128 low = uint128{low_half(a)} * x;
  if (p != mersenne_89) {
    return (low + b) % low_half(p);
  }
  // a·x = high·2^64 + low_half(low), with high < 2^90. Since 2^89 ≡ 1, the bits past 89 are added in.
  const uint128 high = uint128{high_half(a)} * x + high_half(low);
  const uint128 sum = (join_halves(low_half(high), low_half(low)) & p) + (high >> 25) + b;  // < 2^91
  const uint128 folded = (sum & p) + (sum >> 89);                                           // ≤ p + 3
  return folded >= p ? folded - p : folded;
}

/// Gives back a modulus that is a supported prime above the number of buckets.
inline uint128 field_prime(uint128 prime, std::uint64_t buckets) {
  if (prime != mersenne_89) {
    assume(high_half(prime) == 0, "the prime must be 2^89-1 or fit in 64 bits");
    if (!is_prime(low_half(prime))) {
      throw_input_error("the modulus must be a prime, and " + std::to_string(low_half(prime)) + " is not");
    }
  }
  assume(some_buckets(buckets) <= prime, "the prime must not be below the number of buckets");
  return prime;
}

}  // namespace hashflood::detail
