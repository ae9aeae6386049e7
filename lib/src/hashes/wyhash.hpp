#pragma once

#include "hashes/product_hash.hpp"

namespace hashflood::detail {

/// The wyhash of 2020, with any five constants, since Abseil has its own.
template <std::uint64_t... Constants>
struct wyhash_2020 {
  static constexpr std::array<std::uint64_t, 5> secret{Constants...};

  /// Stripes of 64 bytes always leave something for the pairs of words that follow them.
  static std::size_t striped_bytes(std::size_t length) { return length == 0 ? 0 : (length - 1) / 64 * 64; }

  static std::uint64_t hash(std::string_view key, std::uint64_t seed) {
    std::uint64_t state = seed ^ secret[0];
    std::size_t at = 0;
    if (const std::size_t striped = striped_bytes(key.size()); striped != 0) {
      std::uint64_t other = state;
      for (; at < striped; at += 64) {
        state = mix_pair(key, at, secret[1], state) ^ mix_pair(key, at + 16, secret[2], state);
        other = mix_pair(key, at + 32, secret[3], other) ^ mix_pair(key, at + 48, secret[4], other);
      }
      state ^= other;
    }
    for (; at + 16 < key.size(); at += 16) {
      state = mix_pair(key, at, secret[1], state);
    }
    const auto [first, second] = last_pair(key.substr(at));
    return folded_product(folded_product(first ^ secret[1], second ^ state), secret[1] ^ key.size());
  }

  static std::array<std::uint64_t, 2> last_pair(std::string_view rest) {
    if (rest.size() > 8) {
      return {word_in(rest, 0), word_in(rest, rest.size() - 8)};
    }
    if (rest.size() >= 4) {
      return {half_in(rest, 0), half_in(rest, rest.size() - 4)};
    }
    return {wyhash_few_bytes(rest), 0};
  }

  static zero_product product_at(std::size_t length, std::size_t offset, std::uint64_t /*seed*/) {
    if (offset % 16 != 0) {
      return {};
    }
    return freeing_next_word(offset, secret[offset < striped_bytes(length) ? 1 + offset % 64 / 16 : 1],
                             length);
  }
};

}  // namespace hashflood::detail
