#pragma once

#include <string_view>

#include <hashflood/detail/hashes/word_hashes.hpp>
#include <hashflood/detail/hashes/xxh32.hpp>
#include <hashflood/detail/siphash.hpp>

#include "tables.hpp"

namespace hashflood::test {

/// Drawn before main(), so every fork inherits it.
inline const u64 process_seed = secret();

inline u64 keyed(std::string_view key, u64 seed) { return detail::siphash<1, 3>({seed, ~seed}, key); }
inline u64 keyed_number(u64 key, u64 seed) { return detail::siphash<1, 3>({seed, ~seed}, key); }

inline u64 unchanged(u64 key) { return key; }

inline u64 folded_product(u64 a, u64 b) {
  const uint128 product = uint128{a} * b;
  return detail::low_half(product) ^ detail::high_half(product);
}

inline u64 polynomial(std::string_view key, u64 multiplier, u64 state) {
  for (const char byte : key) {
    state = state * multiplier + static_cast<unsigned char>(byte);
  }
  return state;
}

inline u64 reflected_crc(std::string_view key, u64 generator, u64 state) {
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

inline bool is_decimal(std::string_view key, std::size_t most_digits) {
  return key.size() <= most_digits && key.find_first_not_of("0123456789") == std::string_view::npos;
}

inline u64 decimal_value(const text& key) { return std::strtoul(key.c_str(), nullptr, 10); }

template <class Key>
class scanned_list {
 public:
  using key_type = Key;
  void insert(const Key& key) { keys_.push_back(key); }
  bool contains(const Key& key) const { return std::find(keys_.begin(), keys_.end(), key) != keys_.end(); }

 private:
  std::vector<Key> keys_;
};

}  // namespace hashflood::test
