#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/hashes/mixer.hpp>

// String hashes as steps on a state. Hashing, the vectorised search and the attacks all use these steps.
namespace hashflood::detail {

/// `finish` gets the bytes that fill no whole word, and the key's length.
template <class Hash>
concept word_hash = requires(const Hash& hash, typename Hash::word word, std::size_t length) {
  { hash.finish(hash.absorb(hash.begin(length), word), word, length) } -> std::convertible_to<std::uint64_t>;
};

/// The bytes after the last whole word, as a little-endian word.
template <std::unsigned_integral Word>
Word tail_of(std::string_view key) {
  Word tail = 0;
  const std::size_t count = key.size() % sizeof(Word);
  for (std::size_t i = 0; i < count; ++i) {
    tail |= static_cast<Word>(Word{static_cast<unsigned char>(key[key.size() - count + i])} << 8 * i);
  }
  return tail;
}

/// The state after the whole words in the first `bytes` bytes of `key`.
template <word_hash Hash>
auto state_after(const Hash& hash, std::string_view key, std::size_t bytes) {
  using word = typename Hash::word;
  auto state = hash.begin(key.size());
  for (std::size_t at = 0; at + sizeof(word) <= bytes; at += sizeof(word)) {
    state = hash.absorb(state, load<word>(&key[at]));
  }
  return state;
}

template <word_hash Hash>
std::uint64_t hash_bytes(const Hash& hash, std::string_view key) {
  return hash.finish(state_after(hash, key, key.size()), tail_of<typename Hash::word>(key), key.size());
}

/// The state of a hash that takes a byte at a time is its value, in the bits of `mask`.
struct byte_hash {
  using word = std::uint8_t;
  std::uint64_t multiplier;
  std::uint64_t start;
  std::uint64_t mask;

  std::uint64_t begin(std::size_t /*length*/) const { return start; }
  std::uint64_t finish(std::uint64_t state, word /*tail*/, std::size_t /*length*/) const {
    return state & mask;
  }
};

struct word_polynomial : byte_hash {
  std::uint64_t absorb(std::uint64_t state, word byte) const { return state * multiplier + byte; }
};

struct modular_polynomial : byte_hash {
  std::uint64_t modulus;

  std::uint64_t absorb(std::uint64_t state, word byte) const {
    return low_half((uint128{state} * multiplier + byte) % modulus);
  }
};

struct fnv1a : byte_hash {
  std::uint64_t absorb(std::uint64_t state, word byte) const { return (state ^ byte) * multiplier; }
};

struct fnv1 : byte_hash {
  std::uint64_t absorb(std::uint64_t state, word byte) const { return state * multiplier ^ byte; }
};

/// Bob Jenkins's hash of 1997. Its shifts and additions are written as multiplications.
struct one_at_a_time {
  using word = std::uint8_t;
  static constexpr mixer last_steps{"one-at-a-time", 32, {{{9, 0, 11}, {(1 << 15) + 1}}}};
  static constexpr std::uint32_t multiplier = (1 << 10) + 1;
  std::uint32_t start;

  std::uint32_t begin(std::size_t /*length*/) const { return start; }
  static std::uint32_t absorb(std::uint32_t state, std::uint32_t byte) {
    state = (state + byte) * multiplier;
    return state ^ state >> 6;
  }
  static std::uint32_t retract(std::uint32_t state, std::uint32_t byte) {
    constexpr std::uint64_t inverse = inverse_of_odd(multiplier);
    return static_cast<std::uint32_t>(undo_xor_shift(state, 6) * inverse) - byte;
  }
  static std::uint32_t finish(std::uint32_t state, word /*tail*/, std::size_t /*length*/) {
    return static_cast<std::uint32_t>(last_steps(state));
  }
  static std::uint32_t unfinish(std::uint32_t value, std::uint32_t /*tail*/, std::size_t /*length*/) {
    return static_cast<std::uint32_t>(mixer_inverse(last_steps)(value));
  }
};

/// The reflected generator polynomials of CRC-32 (zlib) and CRC-32C (Castagnoli).
inline constexpr std::uint32_t crc32_generator = 0xEDB88320;
inline constexpr std::uint32_t crc32c_generator = 0x82F63B78;

class reflected_crc {
 public:
  using word = std::uint8_t;

  /// `start` is the CRC of the bytes before the key, as in zlib.
  constexpr reflected_crc(std::uint32_t generator, std::uint32_t start) : start_(start) {
    for (std::uint32_t byte = 0; byte < table_.size(); ++byte) {
      std::uint32_t remainder = byte;
      for (int bit = 0; bit < 8; ++bit) {
        remainder = remainder >> 1 ^ (remainder & 1) * generator;
      }
      table_[byte] = remainder;
    }
  }

  std::uint32_t begin(std::size_t /*length*/) const { return ~start_; }
  std::uint32_t absorb(std::uint32_t state, word byte) const {
    return state >> 8 ^ table_[(state ^ byte) & 0xFF];
  }
  static std::uint32_t finish(std::uint32_t state, word /*tail*/, std::size_t /*length*/) { return ~state; }

 private:
  std::uint32_t start_;
  std::array<std::uint32_t, 256> table_{};
};

/// MurmurHash3_x86_32.
struct murmur3_32 {
  using word = std::uint32_t;
  static constexpr word c1 = 0xCC9E2D51;
  static constexpr word c2 = 0x1B873593;
  static constexpr word addend = 0xE6546B64;
  word seed;

  static word scramble(word block) { return std::rotl(block * c1, 15) * c2; }
  static word unscramble(word mixed) { return std::rotr(mixed * inverse<c2>, 15) * inverse<c1>; }

  word begin(std::size_t /*length*/) const { return seed; }
  static word absorb(word state, word block) { return std::rotl(state ^ scramble(block), 13) * 5 + addend; }
  static word retract(word state, word block) {
    return std::rotr((state - addend) * inverse<5>, 13) ^ scramble(block);
  }
  /// The block that takes one state to another.
  static word bridge(word from, word to) { return unscramble(retract(to, 0) ^ from); }
  static word finish(word state, word tail, std::size_t length) {
    return static_cast<word>(murmur32_mixer(state ^ scramble(tail) ^ static_cast<word>(length)));
  }
  /// The state from which `finish` gives this value.
  static word unfinish(word value, word tail, std::size_t length) {
    return static_cast<word>(mixer_inverse(murmur32_mixer)(value) ^ length) ^ scramble(tail);
  }

 private:
  template <word Odd>
  static constexpr word inverse = static_cast<word>(inverse_of_odd(Odd));
};

/// The block function that both widths of MurmurHash2 share.
template <std::unsigned_integral Word, Word Multiplier, unsigned Shift>
struct murmur2_blocks {
  using word = Word;
  static constexpr word multiplier = Multiplier;
  static constexpr word inverse = static_cast<word>(inverse_of_odd(Multiplier));

  /// Its own inverse, as the shift is over half the word.
  static word fold(word x) { return x ^ x >> Shift; }
  static word scramble(word block) { return fold(block * multiplier) * multiplier; }
  static word unscramble(word mixed) { return fold(mixed * inverse) * inverse; }
};

/// MurmurHash2, 32 bits.
struct murmur2_32 : murmur2_blocks<std::uint32_t, 0x5BD1E995, 24> {
  word seed;

  word begin(std::size_t length) const { return seed ^ static_cast<word>(length); }
  static word absorb(word state, word block) { return state * multiplier ^ scramble(block); }
  static word retract(word state, word block) { return (state ^ scramble(block)) * inverse; }
  static word bridge(word from, word to) { return unscramble(from * multiplier ^ to); }
  static word finish(word state, word tail, std::size_t length) {
    state = (state ^ tail) * (length % 4 == 0 ? 1 : multiplier);
    state = (state ^ state >> 13) * multiplier;
    return state ^ state >> 15;
  }
  static word unfinish(word value, word tail, std::size_t length) {
    const word folded = static_cast<word>(undo_xor_shift(value, 15)) * inverse;
    return static_cast<word>(undo_xor_shift(folded, 13)) * (length % 4 == 0 ? 1 : inverse) ^ tail;
  }
};

/// MurmurHash64A, which is libstdc++'s std::hash<std::string> on 64-bit machines.
struct murmur2_64 : murmur2_blocks<std::uint64_t, 0xC6A4A7935BD1E995, 47> {
  static constexpr word libstdcxx_seed = 0xC70F6907;
  word seed;

  word begin(std::size_t length) const { return seed ^ length * multiplier; }
  static word absorb(word state, word block) { return (state ^ scramble(block)) * multiplier; }
  static word retract(word state, word block) { return state * inverse ^ scramble(block); }
  static word bridge(word from, word to) { return unscramble(from ^ to * inverse); }
  static word finish(word state, word tail, std::size_t length) {
    return fold(fold((state ^ tail) * (length % 8 == 0 ? 1 : multiplier)) * multiplier);
  }
  static word unfinish(word value, word tail, std::size_t length) {
    return fold(fold(value) * inverse) * (length % 8 == 0 ? 1 : inverse) ^ tail;
  }
};

}  // namespace hashflood::detail
