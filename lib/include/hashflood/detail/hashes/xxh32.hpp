#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include <hashflood/detail/hashes/word_hashes.hpp>

// XXH32 feeds each 16-byte stripe to four lanes, adds the lanes up, and then takes the rest a word at a time.
namespace hashflood::detail::xxh32 {

using word = std::uint32_t;

inline constexpr word prime1 = 0x9E3779B1;
inline constexpr word prime2 = 0x85EBCA77;
inline constexpr word prime3 = 0xC2B2AE3D;
inline constexpr word prime4 = 0x27D4EB2F;
inline constexpr word prime5 = 0x165667B1;
inline constexpr std::size_t stripe_bytes = 16;
inline constexpr std::array<int, 4> merge_rotations{1, 7, 12, 18};

/// state ← rotl(state + block·In, Rotation)·Out.
template <word In, int Rotation, word Out>
struct round {
  static constexpr int rotation = Rotation;
  static constexpr word in = In;
  static constexpr word out = Out;
  static constexpr word in_inverse = static_cast<word>(inverse_of_odd(In));
  static constexpr word out_inverse = static_cast<word>(inverse_of_odd(Out));

  static word absorb(word state, word block) { return std::rotl(state + block * In, Rotation) * Out; }
  static word retract(word state, word block) {
    return std::rotr(state * out_inverse, Rotation) - block * In;
  }
  static word bridge(word from, word to) { return (retract(to, 0) - from) * in_inverse; }
};

using lane_round = round<prime2, 13, prime1>;
using tail_round = round<prime3, 17, prime4>;

/// The lanes after the first `stripes` stripes.
inline std::array<word, 4> lanes_after(word seed, std::string_view key, std::size_t stripes) {
  std::array<word, 4> lanes{seed + prime1 + prime2, seed + prime2, seed, seed - prime1};
  for (std::size_t at = 0; at < stripes * stripe_bytes; at += stripe_bytes) {
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
      lanes[lane] = lane_round::absorb(lanes[lane], load<word>(&key[at + 4 * lane]));
    }
  }
  return lanes;
}

/// Hashes what follows the last stripe; with `start` = seed + prime5 that is all of a short key.
struct tail_hash : tail_round {
  using word = xxh32::word;
  word start;

  word begin(std::size_t length) const { return start + static_cast<word>(length); }
  static word finish(word state, word tail, std::size_t length) {
#pragma GCC unroll 3
    for (std::size_t i = 0; i < 3; ++i) {
      const word next = std::rotl(state + (tail >> 8 * i & 0xFF) * prime5, 11) * prime1;
      const word taken =
          i < length % 4 ? ~word{0} : 0;  // No branch, so that a loop over keys can use vectors.
      state ^= (state ^ next) & taken;
    }
    return static_cast<word>(xxh32_mixer(state));
  }
  static word unfinish(word value, word tail, std::size_t length) {
    auto state = static_cast<word>(mixer_inverse(xxh32_mixer)(value));
    for (std::size_t i = length % 4; i-- > 0;) {
      state = round<prime5, 11, prime1>::retract(state, tail >> 8 * i & 0xFF);
    }
    return state;
  }
};

/// The hash of the bytes after the stripes of `key`.
inline tail_hash after_stripes(word seed, std::string_view key) {
  const std::size_t stripes = key.size() / stripe_bytes;
  if (stripes == 0) {
    return {{}, seed + prime5};
  }
  const std::array<word, 4> lanes = lanes_after(seed, key, stripes);
  auto sum = static_cast<word>(stripes * stripe_bytes);
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
    sum += std::rotl(lanes[lane], merge_rotations[lane]);
  }
  return {{}, sum};
}

inline std::string_view tail_bytes(std::string_view key) {
  return key.substr(key.size() - key.size() % stripe_bytes);
}

inline std::uint64_t hash(word seed, std::string_view key) {
  return hash_bytes(after_stripes(seed, key), tail_bytes(key));
}

}  // namespace hashflood::detail::xxh32
