#pragma once

#include <string_view>

#include <hashflood/detail/hashes/word_hashes.hpp>
#include <hashflood/detail/hashes/xxh32.hpp>

#include "fixed_hashes.hpp"
#include "tables.hpp"

namespace hashflood::test {

/// Drawn before main(), so every fork inherits it.
inline const u64 process_seed = secret();

inline u64 unchanged(u64 key) { return key; }

inline u64 folded_product(u64 a, u64 b) {
  const uint128 product = uint128{a} * b;
  return detail::low_half(product) ^ detail::high_half(product);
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
