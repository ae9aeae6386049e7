#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <utility>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/raise.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {

/// a·b mod m, for any a and b and m > 0.
constexpr std::uint64_t multiply_mod(std::uint64_t a, std::uint64_t b, std::uint64_t m) {
  return low_half(uint128{a} * b % m);
}

constexpr std::uint64_t power_mod(std::uint64_t base, std::uint64_t exponent, std::uint64_t m) {
  std::uint64_t result = 1 % m;
  for (; exponent != 0; exponent >>= 1) {
    if ((exponent & 1) != 0) {
      result = multiply_mod(result, base, m);
    }
    base = multiply_mod(base, base, m);
  }
  return result;
}

/// The inverse of an odd number modulo 2^64, and so modulo every smaller power of two.
constexpr std::uint64_t inverse_of_odd(std::uint64_t odd) {
  // An odd number is its own inverse in 3 bits, and each Newton step doubles the correct bits.
  std::uint64_t inverse = odd;
  for (int step = 0; step < 5; ++step) {
    inverse *= 2 - odd * inverse;
  }
  return inverse;
}

/// The inverse of a modulo m > 0, if the two are coprime.
constexpr std::optional<std::uint64_t> inverse_mod(std::uint64_t a, std::uint64_t m) {
  std::uint64_t remainder = m;
  std::uint64_t next_remainder = a % m;
  __int128_t factor = 0;  // Stays within ±m.
  __int128_t next_factor = 1;
  while (next_remainder != 0) {
    const std::uint64_t quotient = remainder / next_remainder;
    remainder = std::exchange(next_remainder, remainder % next_remainder);
    factor = std::exchange(next_factor, factor - quotient * next_factor);
  }
  if (remainder != 1) {
    return std::nullopt;
  }
  return static_cast<std::uint64_t>(factor < 0 ? factor + m : factor);
}

/// Miller–Rabin with the first twelve primes as bases, which is exact below 2^64.
constexpr bool is_prime(std::uint64_t n) {
  constexpr std::array<std::uint64_t, 12> bases{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
  if (n < 2) {
    return false;
  }
  for (const std::uint64_t base : bases) {
    if (n % base == 0) {
      return n == base;
    }
  }
  const int twos = std::countr_zero(n - 1);
  for (const std::uint64_t base : bases) {
    std::uint64_t x = power_mod(base, (n - 1) >> twos, n);
    bool passes = x == 1 || x == n - 1;
    for (int squarings = 1; squarings < twos && !passes; ++squarings) {
      x = multiply_mod(x, x, n);
      passes = x == n - 1;
    }
    if (!passes) {
      return false;
    }
  }
  return true;
}

constexpr std::uint64_t prime_at_least(std::uint64_t n) {
  constexpr std::uint64_t largest_prime = ~std::uint64_t{0} - 58;
  if (n > largest_prime) {
    raise_error<input_error>("no prime of 64 bits is that large");
  }
  while (!is_prime(n)) {
    ++n;
  }
  return n;
}

}  // namespace hashflood::detail
