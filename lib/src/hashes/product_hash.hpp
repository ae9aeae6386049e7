#pragma once

#include <algorithm>
#include <array>

#include <hashflood/detail/bits.hpp>

#include "hashes/basic_hash.hpp"

// What the hashes that multiply two words of the key have in common.
namespace hashflood::detail {

inline std::uint64_t folded_product(std::uint64_t a, std::uint64_t b) { return folded_product_form{b}(a); }

inline std::uint64_t byte_in(std::string_view key, std::size_t offset) {
  return static_cast<unsigned char>(key[offset]);
}
inline std::uint64_t half_in(std::string_view key, std::size_t offset) {
  return load<std::uint32_t>(&key[offset]);
}
inline std::uint64_t word_in(std::string_view key, std::size_t offset) {
  return load<std::uint64_t>(&key[offset]);
}

/// The folded product of two adjacent words, each XORed with its mask.
inline std::uint64_t mix_pair(std::string_view key, std::size_t offset, std::uint64_t first_mask,
                              std::uint64_t second_mask) {
  return folded_product(word_in(key, offset) ^ first_mask, word_in(key, offset + 8) ^ second_mask);
}

/// The word `constant` at `offset` frees the word after it, as far as `limit`.
inline zero_product freeing_next_word(std::size_t offset, std::uint64_t constant, std::size_t limit) {
  return {{key_constant{offset, 8, constant}}, offset + 8, std::min(offset + 16, limit)};
}

/// How every version of wyhash reads a key of up to 3 bytes.
inline std::uint64_t wyhash_few_bytes(std::string_view key) {
  return key.empty()
             ? 0
             : byte_in(key, 0) << 16 | byte_in(key, key.size() / 2) << 8 | byte_in(key, key.size() - 1);
}

/// `Hash` has the static functions `hash(key, seed)` and `product_at`. `--start` is the seed.
template <class Hash>
std::unique_ptr<fixed_hash> product_hash_from(std::string_view name, hash_parameters parameters) {
  const std::uint64_t seed = settle(parameters.start, "--start", 0, 64);
  return hash_from<std::string>({name, std::move(parameters), 64, zero_product_form{Hash::product_at, seed}},
                                [seed](const std::string& key) { return Hash::hash(key, seed); });
}

}  // namespace hashflood::detail
