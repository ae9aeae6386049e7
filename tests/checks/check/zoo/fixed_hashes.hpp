#pragma once

#include <cstdint>
#include <string_view>

#include <hashflood/detail/siphash.hpp>

// The plain hash functions from which test tables are built.
namespace hashflood::test {

inline std::uint64_t keyed(std::string_view key, std::uint64_t seed) {
  return detail::siphash<1, 3>({seed, ~seed}, key);
}
inline std::uint64_t keyed_number(std::uint64_t key, std::uint64_t seed) {
  return detail::siphash<1, 3>({seed, ~seed}, key);
}

inline std::uint64_t polynomial(std::string_view key, std::uint64_t multiplier, std::uint64_t state) {
  for (const char byte : key) {
    state = state * multiplier + static_cast<unsigned char>(byte);
  }
  return state;
}

inline std::uint64_t reflected_crc(std::string_view key, std::uint64_t generator, std::uint64_t state) {
  for (const char byte : key) {
    state ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) {
      state = state >> 1 ^ (generator & -(state & 1));
    }
  }
  return state;
}

template <class Word>
Word fnv1a(std::string_view key, Word state, Word prime) {
  for (const char byte : key) {
    state = (state ^ static_cast<unsigned char>(byte)) * prime;
  }
  return state;
}

inline std::uint64_t polynomial_modulo_prime(std::string_view key, std::uint64_t seed) {
  constexpr std::uint64_t prime = detail::low_mask(61);
  std::uint64_t state = 1;
  for (const char byte : key) {
    state = detail::low_half((uint128{state} * (seed % prime) + static_cast<unsigned char>(byte)) % prime);
  }
  return state;
}

}  // namespace hashflood::test
