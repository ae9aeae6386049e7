#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include <hashflood/detail/bits.hpp>

namespace hashflood::detail {

/// The integer arithmetic of `seeded_hash`, on words of `Bits` bits; docs/proofs.md has the bounds.
/// The product uses 64, where every mask vanishes. `verify` runs the same code on a few bits, where it can
/// try every seed. All seed words are uniform and independent.
template <unsigned Bits>
struct universal_steps {
  using word = std::uint64_t;
  template <std::size_t Count>
  using words = std::span<const word, Count>;

  static constexpr word low(uint128 value) { return low_half(value) & low_mask(Bits); }
  static constexpr word high(uint128 value) { return low(value >> Bits); }
  static constexpr uint128 join(word high_word, word low_word) {
    return uint128{high_word} << Bits | low_word;
  }

  /// A fixed bijection. It keeps pairwise independence, and breaks up the lattice that a linear function
  /// makes of evenly spaced keys.
  static constexpr word mix(word x) {
    x ^= x >> Bits / 2;
    x = (x * (golden_ratio_64 >> (64 - Bits) | 1)) & low_mask(Bits);
    return x ^ x >> Bits / 2;
  }

  /// Multiply-add-shift, then the mixer: pairwise independent on one word.
  static constexpr word hash_word(words<4> seed, word x) {
    const word carried = high(uint128{seed[0]} * x + join(seed[3], seed[2]));
    return mix((carried + seed[1] * x) & low_mask(Bits));
  }

  /// Pair-multiply-shift, then the mixer: pairwise independent on two words.
  static constexpr word hash_digest(words<6> seed, uint128 digest) {
    const uint128 product = (join(seed[1], seed[0]) + low(digest)) * (join(seed[3], seed[2]) + high(digest));
    return mix(high(product + join(seed[5], seed[4])));
  }

  /// One term of NH.
  static constexpr uint128 nh_term(words<2> seed, word x, word y) {
    return uint128{(x + seed[0]) & low_mask(Bits)} * ((y + seed[1]) & low_mask(Bits));
  }

  /// sum·point + x modulo the prime 2^(2·Bits−1) − 1, partly reduced: at 64 bits it is below 2^127 + 2^66.
  static constexpr uint128 horner_step(uint128 sum, word point, word x) {
    const uint128 lower = uint128{low(sum)} * point;
    const uint128 upper = uint128{high(sum)} * point + high(lower);
    return join(low(upper) & low_mask(Bits - 1), low(lower)) + (upper >> (Bits - 1)) + x;
  }
};

}  // namespace hashflood::detail
