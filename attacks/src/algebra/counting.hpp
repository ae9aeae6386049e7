#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <hashflood/detail/modular.hpp>
#include <hashflood/keys.hpp>

// Arithmetic on numbers of keys. Products stop at 2^64 − 1, which is more than anyone can ask for.
namespace hashflood::detail {

constexpr std::uint64_t capped_product(std::uint64_t a, std::uint64_t b) {
  const uint128 product = uint128{a} * b;
  return high_half(product) == 0 ? low_half(product) : low_mask(64);
}

constexpr std::uint64_t capped_power(std::uint64_t base, std::size_t exponent) {
  std::uint64_t power = 1;
  for (std::size_t i = 0; i < exponent && i < 64; ++i) {
    power = capped_product(power, base);
  }
  return power;
}

/// The least e with base^e ≥ count, for a base above 1.
constexpr std::size_t digits_for(std::uint64_t count, std::uint64_t base) {
  std::size_t digits = 0;
  for (std::uint64_t reach = 1; reach < count; reach = capped_product(reach, base)) {
    ++digits;
  }
  return digits;
}

/// How many choices between two make `count` keys.
constexpr unsigned doublings_for(std::uint64_t count) { return static_cast<unsigned>(digits_for(count, 2)); }

/// The least k with k^stages ≥ count.
inline std::uint64_t choices_for(std::uint64_t count, std::size_t stages) {
  if (stages == 1) {
    return count;
  }
  auto choices =
      static_cast<std::uint64_t>(std::pow(static_cast<double>(count), 1 / static_cast<double>(stages)));
  while (capped_power(choices, stages) < count) {
    ++choices;
  }
  return choices;
}

constexpr std::size_t divide_up(std::size_t value, std::size_t unit) { return (value + unit - 1) / unit; }
constexpr std::size_t round_up(std::size_t value, std::size_t unit) { return divide_up(value, unit) * unit; }

constexpr bool is_power_of_two(uint128 value) { return value != 0 && (value & (value - 1)) == 0; }

/// std::gcd does not take 128-bit numbers in standard mode.
constexpr uint128 wide_gcd(uint128 a, uint128 b) { return b == 0 ? a : wide_gcd(b, a % b); }

/// The inverse modulo anything up to 2^64.
constexpr std::optional<std::uint64_t> wide_inverse(std::uint64_t a, uint128 modulus) {
  if (high_half(modulus) == 0) {
    return inverse_mod(a, low_half(modulus));
  }
  return a % 2 == 1 ? std::optional(inverse_of_odd(a)) : std::nullopt;
}

/// 0, step, 2·step, …: `count` of them, or all that fit in `key_bits`.
inline integer_keys multiples_of(uint128 step, std::size_t count, unsigned key_bits) {
  const uint128 largest_factor = wide_mask(key_bits) / step;
  integer_keys keys;
  for (uint128 i = 0; i < count && i <= largest_factor; ++i) {
    keys.push_back(i * step);
  }
  return keys;
}

}  // namespace hashflood::detail
