#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include <hashflood/detail/bits.hpp>

// SipHash-c-d with a 64-bit result (Aumasson and Bernstein). It is here, and header-only, because it is both
// a fixed hash to attack (with a known key) and a defense (with a secret one).
namespace hashflood::detail {

/// The 16 key bytes as two little-endian words.
struct sip_key {
  std::uint64_t low = 0;
  std::uint64_t high = 0;
};

template <int CompressionRounds, int FinalRounds>
class sip_state {
 public:
  // The constants spell "somepseudorandomlygeneratedbytes".
  constexpr explicit sip_state(sip_key key)
      : v0_(key.low ^ 0x736F6D6570736575),
        v1_(key.high ^ 0x646F72616E646F6D),
        v2_(key.low ^ 0x6C7967656E657261),
        v3_(key.high ^ 0x7465646279746573) {}

  [[gnu::always_inline]] constexpr void absorb(std::uint64_t word) {
    v3_ ^= word;
    rounds<CompressionRounds>();
    v0_ ^= word;
  }

  /// `tail` holds the last `length % 8` bytes of a message of `length` bytes.
  [[gnu::always_inline]] constexpr std::uint64_t finish(std::uint64_t tail, std::uint64_t length) {
    absorb(tail | length << 56);
    v2_ ^= 0xFF;
    rounds<FinalRounds>();
    return v0_ ^ v1_ ^ v2_ ^ v3_;
  }

 private:
  template <int Count>
  [[gnu::always_inline]] constexpr void rounds() {
    if constexpr (Count > 0) {
      v0_ += v1_;
      v2_ += v3_;
      v1_ = std::rotl(v1_, 13) ^ v0_;
      v3_ = std::rotl(v3_, 16) ^ v2_;
      v0_ = std::rotl(v0_, 32) + v3_;
      v2_ += v1_;
      v1_ = std::rotl(v1_, 17) ^ v2_;
      v3_ = std::rotl(v3_, 21) ^ v0_;
      v2_ = std::rotl(v2_, 32);
      rounds<Count - 1>();
    }
  }

  std::uint64_t v0_, v1_, v2_, v3_;
};

/// The last `size % 8` bytes as a little-endian word, reading nothing outside `bytes`.
inline std::uint64_t trailing_bytes(std::string_view bytes) {
  const std::size_t size = bytes.size();
  if (size >= 8) {
    return load<std::uint64_t>(&bytes[size - 8]) >> 1 >> (63 - 8 * (size % 8));
  }
  if (size >= 4) {
    return load<std::uint32_t>(bytes.data()) | std::uint64_t{load<std::uint32_t>(&bytes[size - 4])}
                                                   << 8 * (size - 4);
  }
  std::uint64_t tail = 0;
  for (std::size_t i = 0; i < size; ++i) {
    tail |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << 8 * i;
  }
  return tail;
}

template <int CompressionRounds, int FinalRounds>
inline std::uint64_t siphash(sip_key key, std::string_view bytes) {
  sip_state<CompressionRounds, FinalRounds> state(key);
  for (std::size_t at = 0; at + 8 <= bytes.size(); at += 8) {
    state.absorb(load<std::uint64_t>(&bytes[at]));
  }
  return state.finish(trailing_bytes(bytes), bytes.size());
}

/// The hash of a word's eight little-endian bytes.
template <int CompressionRounds, int FinalRounds>
constexpr std::uint64_t siphash(sip_key key, std::uint64_t word) {
  sip_state<CompressionRounds, FinalRounds> state(key);
  state.absorb(word);
  return state.finish(0, 8);
}

}  // namespace hashflood::detail
