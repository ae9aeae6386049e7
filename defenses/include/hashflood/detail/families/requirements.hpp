#pragma once

#include <bit>
#include <cstdint>
#include <string>

#include <hashflood/detail/errors.hpp>
#include <hashflood/detail/modular.hpp>

// The assumptions that several families share. Messages never show a coefficient, which may be a secret.
namespace hashflood::detail {

constexpr void assume(bool holds, const char* otherwise) {
  if (!holds) {
    throw_input_error(otherwise);
  }
}

inline std::uint64_t some_buckets(std::uint64_t buckets) {
  assume(buckets != 0, "the number of buckets must be at least 1");
  return buckets;
}

inline std::uint64_t prime_buckets(std::uint64_t buckets) {
  if (!is_prime(buckets)) {
    throw_input_error("the number of buckets must be a prime, and " + std::to_string(buckets) + " is not");
  }
  return buckets;
}

/// The l of 2^l buckets.
inline unsigned bucket_bits(std::uint64_t buckets) {
  if (!std::has_single_bit(buckets)) {
    throw_input_error("the number of buckets must be a power of two, and " + std::to_string(buckets) +
                      " is not");
  }
  return static_cast<unsigned>(std::countr_zero(buckets));
}

/// For 0 to 63 bits. Two shifts, because one by 64 is undefined.
constexpr std::uint64_t top_bits(std::uint64_t word, unsigned bits) { return word >> 1 >> (63 - bits); }

}  // namespace hashflood::detail
