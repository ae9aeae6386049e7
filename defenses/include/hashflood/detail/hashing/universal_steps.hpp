#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/hashing/double_word.hpp>

namespace hashflood::detail {

/// The integer arithmetic of `seeded_hash`, on words of `Bits` bits; docs/proofs.md has the bounds.
/// The product uses 64, where every mask vanishes. `verify` runs the same code on a few bits, where it can
/// try every seed. All seed words are uniform and independent.
template <unsigned Bits>
struct universal_steps {
  using word = std::uint64_t;
  using wide = double_word<Bits>;
  template <std::size_t Count>
  using words = std::span<const word, Count>;

  static constexpr word wrap(word value) { return value & low_mask(Bits); }

  /// Multiply-add-shift, the high word of a·x + b for a and b of two words: pairwise independent.
  [[gnu::always_inline]] static word hash_word(words<4> seed, word x) {
    return wrap((wide::product(x, seed[0]) + wide{seed[2], seed[3]}).high + seed[1] * x);
  }

  /// Pair-multiply-shift, the high word of (a + low)·(b + high) + c: pairwise independent on two words.
  [[gnu::always_inline]] static word hash_digest(words<6> seed, wide digest) {
    const wide left = wide{digest.low, 0} + wide{seed[0], seed[1]};
    const wide right = wide{digest.high, 0} + wide{seed[2], seed[3]};
    const word crossed = left.low * right.high + left.high * right.low;
    return wrap((wide::product(left.low, right.low) + wide{seed[4], seed[5]}).high + crossed);
  }

  /// A fixed bijection, which keeps pairwise independence. It breaks up the lattice that a linear function
  /// makes of evenly spaced keys.
  static constexpr word mix(word x) {
    const word upward = wrap((x ^ x >> Bits / 2) * (golden_ratio_64 >> (64 - Bits) | 1));
    return upward ^ upward >> Bits / 2;
  }

  /// One word from a digest that is made of secret products. Its top bits are sound, and its lowest are not.
  /// It multiplies the digest by itself, so evenly spaced keys form no lattice and need no `mix`.
  [[gnu::always_inline]] static word fold(words<2> seed, wide digest) {
    return wrap((digest.low + seed[0]) * (digest.high + seed[1]));
  }

  /// One term of NH.
  [[gnu::always_inline]] static wide nh_term(words<2> seed, word x, word y) {
    return wide::product(wrap(x + seed[0]), wrap(y + seed[1]));
  }

  /// The size tells apart strings that are read as the same words.
  static constexpr wide with_size(wide sum, std::size_t size) { return {sum.low, wrap(sum.high + size)}; }

  /// sum·point + x modulo the prime 2^(2·Bits−1) − 1, partly reduced: at 64 bits it is below 2^127 + 2^66.
  [[gnu::always_inline]] static wide horner_step(wide sum, word point, word x) {
    const wide lower = wide::product(sum.low, point);
    const wide upper = wide::product(sum.high, point) + wide{lower.high, 0};
    const wide overflow{wrap(upper.high << 1 | upper.low >> (Bits - 1)), upper.high >> (Bits - 1)};
    return wide{lower.low, upper.low & low_mask(Bits - 1)} + overflow + wide{x, 0};
  }
};

}  // namespace hashflood::detail
