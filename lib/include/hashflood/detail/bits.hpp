#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <cstring>

#include <hashflood/uint128.hpp>

namespace hashflood::detail {

static_assert(std::endian::native == std::endian::little, "hashflood supports little-endian machines");

/// The largest value of `bits` bits, for 0 to 128 bits.
constexpr uint128 wide_mask(unsigned bits) { return bits >= 128 ? ~uint128{0} : (uint128{1} << bits) - 1; }

/// The largest value of `bits` bits, for 0 to 64 bits.
constexpr std::uint64_t low_mask(unsigned bits) { return static_cast<std::uint64_t>(wide_mask(bits)); }

constexpr std::uint64_t low_half(uint128 value) { return static_cast<std::uint64_t>(value); }
constexpr std::uint64_t high_half(uint128 value) { return static_cast<std::uint64_t>(value >> 64); }
constexpr uint128 join_halves(std::uint64_t high, std::uint64_t low) { return uint128{high} << 64 | low; }

constexpr unsigned bit_length(uint128 value) {
  return static_cast<unsigned>(high_half(value) != 0 ? 128 - std::countl_zero(high_half(value))
                                                     : 64 - std::countl_zero(low_half(value)));
}

constexpr std::uint64_t reverse_bits(std::uint64_t x) {
  x = (x & 0x5555555555555555) << 1 | (x >> 1 & 0x5555555555555555);
  x = (x & 0x3333333333333333) << 2 | (x >> 2 & 0x3333333333333333);
  return __builtin_bswap64((x & 0x0F0F0F0F0F0F0F0F) << 4 | (x >> 4 & 0x0F0F0F0F0F0F0F0F));
}

/// A little-endian word at any alignment.
template <std::unsigned_integral Word>
Word load(const void* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// 2^64 divided by the golden ratio, rounded down; it is odd.
inline constexpr std::uint64_t golden_ratio_64 = 0x9E3779B97F4A7C15;

/// The bijective output function of SplitMix64.
constexpr std::uint64_t splitmix_finalizer(std::uint64_t x) {
  x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
  x = (x ^ x >> 27) * 0x94D049BB133111EB;
  return x ^ x >> 31;
}

}  // namespace hashflood::detail
