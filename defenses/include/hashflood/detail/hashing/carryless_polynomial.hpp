#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include <hashflood/detail/hashing/double_word.hpp>

namespace hashflood::detail {

/// The product of two polynomials over GF(2), from integer multiplications and without a branch on either.
constexpr uint128 carryless_multiply(std::uint64_t a, std::uint64_t b) {
  // With only every fifth bit kept, a column sums at most 13 ones, so no carry reaches the next kept bit.
  constexpr std::uint64_t fifths = 0x1084210842108421;
  constexpr uint128 wide_fifths = join_halves(fifths << 1, fifths);
  uint128 product = 0;
#pragma GCC unroll 5
  for (unsigned column = 0; column < 5; ++column) {
    uint128 sum = 0;
#pragma GCC unroll 5
    for (unsigned i = 0; i < 5; ++i) {
      sum ^= uint128{a & fifths << i} * (b & fifths << (column + 5 - i) % 5);
    }
    product |= sum & wide_fifths << column;
  }
  return product;
}

/// The definition of the long-string digest, and its portable form: a polynomial over GF(2^Bits).
///
/// A block of `Pairs` word pairs becomes Σ (x + k)·(y + k'), one multiplication for two words. Blocks are
/// joined by Horner's rule, so the seed stays small however long the string is. To fill a vector register, a
/// stripe interleaves `Lanes` blocks pair by pair, and each lane runs its own Horner chain at one point. The
/// lanes and the blocks left over are then joined at a second point, and the first of them has the size
/// added. The last block ends where the string ends, and may overlap the one before it.
///
/// Sums are never reduced, and stay two words wide. To multiply one by a point, its low word is multiplied by
/// the point and its high word by point·x^Bits.
///
/// The field is GF(2)[x] modulo x^Bits + `Modulus`. A word spans `WordSize` positions of the string.
template <unsigned Bits, std::uint64_t Modulus, std::size_t Pairs, std::size_t Lanes, std::size_t WordSize>
struct carryless_polynomial {
  using wide = double_word<Bits>;

  static constexpr std::uint64_t modulus = Modulus;
  static constexpr std::size_t pairs = Pairs;
  static constexpr std::size_t lanes = Lanes;
  static constexpr std::size_t pair_size = 2 * WordSize;
  static constexpr std::size_t block_size = Pairs * pair_size;
  static constexpr std::size_t stripe_size = Lanes * block_size;

  /// The seed holds the k of one block, then two points. Each point is followed by point·x^Bits.
  static constexpr std::size_t stripe_point = 2 * Pairs;
  static constexpr std::size_t block_point = stripe_point + 2;
  static constexpr std::size_t seed_words = block_point + 2;
  static constexpr std::size_t derived_words = 2;
  using seed_view = std::span<const std::uint64_t, seed_words>;

  /// For a seed of which all but the last `derived_words` have been drawn.
  static constexpr void complete(std::span<std::uint64_t, seed_words> seed) {
    seed[block_point] = seed[stripe_point + 1];
    for (const std::size_t point : {stripe_point, block_point}) {
      seed[point + 1] = reduce(uint128{seed[point]} << Bits);
    }
  }

  static constexpr std::uint64_t reduce(uint128 value) {
    const uint128 folded = times_modulus(wide::of(value).high);
    return wide::of(value ^ folded ^ times_modulus(wide::of(folded).high)).low;
  }

  /// For strings of more than one block. `word_at(position)` reads a word.
  template <auto Multiply = carryless_multiply, std::invocable<std::size_t> Reader>
  static constexpr wide evaluate(seed_view seed, std::size_t size, Reader word_at) {
    const auto block_at = [&](std::size_t at, std::size_t stride) {
      uint128 sum = 0;
      for (std::size_t pair = 0; pair < Pairs; ++pair, at += stride) {
        sum ^= Multiply(word_at(at) ^ seed[2 * pair], word_at(at + WordSize) ^ seed[2 * pair + 1]);
      }
      return sum;
    };
    const auto times = [&](uint128 sum, std::size_t point) {
      return Multiply(wide::of(sum).low, seed[point]) ^ Multiply(wide::of(sum).high, seed[point + 1]);
    };
    const std::size_t striped = size - size % stripe_size;
    const auto lane_sum = [&](std::size_t lane) {
      uint128 sum = block_at(lane * pair_size, Lanes * pair_size);
      for (std::size_t at = stripe_size; at < striped; at += stripe_size) {
        sum = times(sum, stripe_point) ^ block_at(at + lane * pair_size, Lanes * pair_size);
      }
      return sum;
    };
    uint128 sum = size ^ (striped != 0 ? lane_sum(0) : block_at(0, pair_size));
    for (std::size_t lane = 1; lane < Lanes && striped != 0; ++lane) {
      sum = times(sum, block_point) ^ lane_sum(lane);
    }
    for (std::size_t at = striped != 0 ? striped : block_size; at < size; at += block_size) {
      sum = times(sum, block_point) ^ block_at(at + block_size <= size ? at : size - block_size, pair_size);
    }
    return wide::of(sum);
  }

 private:
  static constexpr uint128 times_modulus(std::uint64_t x) {
    static_assert(Modulus < 32 && 2 * bit_length(Modulus) <= Bits + 3, "two folds must reduce a product");
    uint128 product = 0;
#pragma GCC unroll 5
    for (unsigned bit = 0; bit < 5; ++bit) {
      product ^= (Modulus >> bit & 1) != 0 ? uint128{x} << bit : 0;
    }
    return product;
  }
};

}  // namespace hashflood::detail
