#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <hashflood/uint128.hpp>

// The hashes as docs/proofs.md words them, bit by bit, with none of the library's code.
namespace hashflood::test::slow {

using word = std::uint64_t;
using words = std::span<const word>;

inline uint128 wide(word low, word high) { return uint128{high} << 64 | low; }
inline word low(uint128 value) { return static_cast<word>(value); }
inline word high(uint128 value) { return static_cast<word>(value >> 64); }

inline word read(std::string_view text, std::size_t at, std::size_t bytes = 8) {
  word value = 0;
  for (std::size_t i = 0; i < bytes; ++i) {
    value |= word{static_cast<unsigned char>(text.at(at + i))} << 8 * i;
  }
  return value;
}

inline uint128 nh(words seed, word x, word y) { return uint128{x + seed[0]} * (y + seed[1]); }
inline word fold(words seed, uint128 digest) { return (low(digest) + seed[0]) * (high(digest) + seed[1]); }
inline word one_word_step(words seed, word x) {
  return high(wide(seed[0], seed[1]) * x + wide(seed[2], seed[3]));
}

inline word two_word_step(words seed, uint128 x) {
  return high((wide(seed[0], seed[1]) + low(x)) * (wide(seed[2], seed[3]) + high(x)) +
              wide(seed[4], seed[5]));
}

inline word mix(word x) {
  x = (x ^ x >> 32) * 0x9E3779B97F4A7C15;
  return x ^ x >> 32;
}

inline uint128 carryless_product(word a, word b) {
  uint128 product = 0;
  for (unsigned bit = 0; bit < 64; ++bit) {
    product ^= (b >> bit & 1) != 0 ? uint128{a} << bit : 0;
  }
  return product;
}

inline uint128 horner(const std::vector<uint128>& coefficients, word point) {
  word shifted = point;
  for (int bit = 0; bit < 64; ++bit) {
    shifted = shifted << 1 ^ (shifted >> 63) * 0x1B;
  }
  uint128 sum = 0;
  for (const uint128 coefficient : coefficients) {
    sum = carryless_product(low(sum), point) ^ carryless_product(high(sum), shifted) ^ coefficient;
  }
  return sum;
}

inline uint128 long_digest(words seed, std::string_view text) {
  const auto block = [&](std::size_t at, std::size_t stride) {
    uint128 sum = 0;
    for (std::size_t pair = 0; pair < 4; ++pair) {
      sum ^= carryless_product(read(text, at + pair * stride) ^ seed[2 * pair],
                               read(text, at + pair * stride + 8) ^ seed[2 * pair + 1]);
    }
    return sum;
  };
  const std::size_t stripes = text.size() / 256;
  std::vector<uint128> parts;
  for (std::size_t lane = 0; lane < 4 && stripes != 0; ++lane) {
    std::vector<uint128> blocks(stripes);
    for (std::size_t stripe = 0; stripe < stripes; ++stripe) {
      blocks[stripe] = block(256 * stripe + 16 * lane, 64);
    }
    parts.push_back(horner(blocks, seed[8]));
  }
  for (std::size_t at = 256 * stripes; at < text.size(); at += 64) {
    parts.push_back(block(at + 64 > text.size() ? text.size() - 64 : at, 16));
  }
  parts.front() ^= text.size();
  return horner(parts, seed[9]);
}

/// `seed` has the ten words that are drawn.
inline uint128 digest(words seed, std::string_view text, bool in_table) {
  const std::size_t size = text.size();
  if (size > 64) {
    return long_digest(seed, text);
  }
  uint128 sum = wide(0, size);
  if (size < 8) {
    const word halves = size < 4 ? 0 : read(text, 0, 4) | read(text, size - 4, 4) << 32;
    const word three =
        size == 0 ? 0 : read(text, 0, 1) | read(text, size / 2, 1) << 8 | read(text, size - 1, 1) << 16;
    return sum + nh(seed, halves, three);
  }
  std::vector<std::size_t> depths{0, 8, 16, 24};
  if (size <= 16) {
    depths.assign(in_table ? 2 : 1, 0);
  } else if (size <= 32) {
    depths.resize(2);
  }
  for (std::size_t term = 0; term < depths.size(); ++term) {
    sum += nh(seed.subspan(2 * term), read(text, depths[term]), read(text, size - 8 - depths[term]));
  }
  return sum;
}

}  // namespace hashflood::test::slow
