#include "secrets/chacha20.hpp"

#include <algorithm>
#include <cstring>

namespace hashflood::detail {
namespace {

/// One word of each block of a batch. Vectors go by reference, since by value their ABI depends on the
/// target.
using block_words [[gnu::vector_size(4 * chacha_batch_blocks)]] = std::uint32_t;
using block_bytes [[gnu::vector_size(4 * chacha_batch_blocks)]] = std::uint8_t;

/// With `ShufflesBytes`, a rotation by whole bytes is one instruction instead of three.
template <int Bits, bool ShufflesBytes>
[[gnu::always_inline]] inline void rotate_left(block_words& words) {
  if constexpr (ShufflesBytes && Bits % 8 == 0) {
    constexpr int a = (4 - Bits / 8) % 4;
    constexpr int b = (a + 1) % 4;
    constexpr int c = (a + 2) % 4;
    constexpr int d = (a + 3) % 4;
    const auto bytes = reinterpret_cast<block_bytes>(words);
    words = reinterpret_cast<block_words>(__builtin_shufflevector(
        bytes, bytes, a, b, c, d, 4 + a, 4 + b, 4 + c, 4 + d, 8 + a, 8 + b, 8 + c, 8 + d, 12 + a, 12 + b,
        12 + c, 12 + d, 16 + a, 16 + b, 16 + c, 16 + d, 20 + a, 20 + b, 20 + c, 20 + d, 24 + a, 24 + b,
        24 + c, 24 + d, 28 + a, 28 + b, 28 + c, 28 + d));
  } else {
    words = words << Bits | words >> (32 - Bits);
  }
}

template <bool ShufflesBytes>
[[gnu::always_inline]] inline void quarter_round(block_words& a, block_words& b, block_words& c,
                                                 block_words& d) {
  rotate_left<16, ShufflesBytes>(d ^= a += b);
  rotate_left<12, ShufflesBytes>(b ^= c += d);
  rotate_left<8, ShufflesBytes>(d ^= a += b);
  rotate_left<7, ShufflesBytes>(b ^= c += d);
}

template <bool ShufflesBytes>
[[gnu::always_inline]] inline void write_stream(const chacha_key& key, std::span<std::byte> stream) {
  // The first four words spell "expand 32-byte k".
  constexpr std::array<std::uint32_t, 4> constants{0x61707865, 0x3320646E, 0x79622D32, 0x6B206574};
  constexpr std::size_t counter = 12;
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template argument would lose the vector attribute.
  block_words start[16]{};
  for (std::size_t word = 0; word < counter; ++word) {
    start[word] += word < constants.size() ? constants[word] : key[word - constants.size()];
  }
  start[counter] = block_words{0, 1, 2, 3, 4, 5, 6, 7};

  for (std::size_t at = 0; at < stream.size(); at += chacha_batch_bytes) {
    block_words x[16];  // NOLINT(modernize-avoid-c-arrays): as above.
#pragma GCC unroll 16
    for (std::size_t word = 0; word < 16; ++word) {
      x[word] = start[word];
    }
    for (int double_round = 0; double_round < 10; ++double_round) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) {
        quarter_round<ShufflesBytes>(x[i], x[4 + i], x[8 + i], x[12 + i]);
      }
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) {
        quarter_round<ShufflesBytes>(x[i], x[4 + (i + 1) % 4], x[8 + (i + 2) % 4], x[12 + (i + 3) % 4]);
      }
    }
#pragma GCC unroll 16
    for (std::size_t word = 0; word < 16; ++word) {
      const block_words sum = x[word] + start[word];
      std::memcpy(&stream[at + word * sizeof sum], &sum, sizeof sum);
    }
    start[counter] += std::uint32_t{chacha_batch_blocks};
  }
  explicit_bzero(&start, sizeof start);
}

#ifdef __x86_64__
[[gnu::target("avx2")]] void avx2_chacha20_stream(const chacha_key& key, std::span<std::byte> stream) {
  write_stream<true>(key, stream);
}

/// Has an instruction that rotates, and registers for the whole state.
[[gnu::target("avx512vl")]] void avx512_chacha20_stream(const chacha_key& key, std::span<std::byte> stream) {
  write_stream<false>(key, stream);
}

bool has_avx2() {
  __builtin_cpu_init();  // A static initialiser may draw before the runtime has done this.
  return static_cast<bool>(__builtin_cpu_supports("avx2"));
}
bool has_avx512() { return has_avx2() && static_cast<bool>(__builtin_cpu_supports("avx512vl")); }
#endif

void portable_chacha20_stream(const chacha_key& key, std::span<std::byte> stream) {
  write_stream<false>(key, stream);
}

constexpr std::array all_chacha_paths{
#ifdef __x86_64__
    chacha_path{has_avx512, avx512_chacha20_stream},
    chacha_path{has_avx2, avx2_chacha20_stream},
#endif
    chacha_path{[] { return true; }, portable_chacha20_stream},
};

}  // namespace

std::span<const chacha_path> chacha_paths() { return all_chacha_paths; }

void chacha20_stream(const chacha_key& key, std::span<std::byte> stream) noexcept {
  std::find_if(all_chacha_paths.begin(), all_chacha_paths.end(), [](const chacha_path& path) {
    return path.is_supported();
  })->write(key, stream);
}

}  // namespace hashflood::detail
