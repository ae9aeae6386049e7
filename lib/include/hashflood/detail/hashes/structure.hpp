#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include <hashflood/detail/hashes/mixer.hpp>
#include <hashflood/fixed_hash.hpp>

// A hash tells the attacks its algebraic form and never its name, so each construction is written once and a
// new hash of a known form needs no new attack.
namespace hashflood::detail {

/// Nothing to exploit: only search works.
struct opaque_form {};

/// multiplier·(x mod period) mod buckets. With a period, the multiplier is 1.
struct residue_form {
  std::uint64_t multiplier = 1;
  std::optional<uint128> period{};
};

/// The fraction x·multiplier / 2^64 mod 1, scaled to the buckets. Its whole value has `word_bits` bits.
struct fraction_form {
  std::uint64_t multiplier = 0;
  unsigned word_bits = 64;
};

/// The high word of x·multiplier XOR its low word, scaled to the buckets.
struct folded_product_form {
  std::uint64_t multiplier = 0;

  constexpr std::uint64_t operator()(std::uint64_t x) const {
    const uint128 product = uint128{x} * multiplier;
    return high_half(product) ^ low_half(product);
  }
};

/// What boost::unordered_flat_map applies from 1.82 on, in place of `boost_mixer`.
inline constexpr folded_product_form boost_mulx{golden_ratio_64};

/// An integer hash that is affine over GF(2).
struct binary_linear_form {};

/// A `reflected_crc`.
struct crc_form {
  std::uint32_t generator = 0;
  std::uint32_t start = 0;
};

/// A function of the state h ← h·multiplier + byte mod modulus, for a modulus up to 2^64.
struct polynomial_form {
  std::uint64_t multiplier = 0;
  uint128 modulus = 0;
  std::uint64_t start = 0;
};

/// h ← (h XOR byte)·multiplier mod 2^bits.
struct fnv_form {
  std::uint64_t multiplier = 0;
  unsigned bits = 0;
  std::uint64_t start = 0;
  /// The last multiplication is left out. FNV-1 is that, from its own start times the multiplier.
  bool ends_with_xor = false;
};

/// A `one_at_a_time`.
struct one_at_a_time_form {
  std::uint32_t start = 0;
};

enum class block_function { murmur2_32, murmur2_64, murmur3_32, xxh32 };

/// A hash that mixes in a word at a time.
struct block_form {
  block_function function{};
  std::uint64_t seed = 0;
};

/// A little-endian number in a key.
struct key_constant {
  std::size_t offset = 0;
  std::size_t bytes = 0;
  std::uint64_t value = 0;
};

/// Keys that hold the constants make a product zero, so the bytes in [free_begin, free_end) cannot change
/// their value. An empty range means that there is no such product.
struct zero_product {
  std::array<key_constant, 2> constants{};
  std::size_t free_begin = 0;
  std::size_t free_end = 0;
  /// If not 0, the hash still sees the sum of each free byte and the byte this much further on.
  std::size_t twin_distance = 0;
};

/// A hash that multiplies two words of the key, after XORing a public constant into one.
struct zero_product_form {
  /// For keys of `length` bytes, the product whose first constant starts at `offset`, which is within them.
  zero_product (*product_at)(std::size_t length, std::size_t offset, std::uint64_t seed) = nullptr;
  std::uint64_t seed = 0;
};

using hash_structure =
    std::variant<opaque_form, residue_form, fraction_form, folded_product_form, mixer, binary_linear_form,
                 crc_form, polynomial_form, fnv_form, one_at_a_time_form, block_form, zero_product_form>;

/// Many keys that differ from `key` in at most eight adjacent bytes.
struct key_variants {
  static constexpr std::size_t lanes = 128;

  std::string_view key;
  std::size_t offset = 0;
  /// Each is XORed into the bytes from `offset`, low byte first. Their number is a multiple of `lanes`.
  std::span<const std::uint64_t> patches;
};

/// What the catalogue's hashes offer beyond `fixed_hash`.
class structured_hash : public fixed_hash {
 public:
  virtual hash_structure structure() const = 0;

  /// It hashes valid UTF-8 by its characters, so its form holds only for ASCII and for other bytes.
  virtual bool reads_characters() const { return false; }

  /// Appends the indices of the variants that hash to `value`, or gives false if it has no faster way to find
  /// them than `evaluate`.
  virtual bool find_variants(const key_variants& /*variants*/, std::uint64_t /*value*/,
                             std::vector<std::uint32_t>& /*hits*/) const {
    return false;
  }
};

inline bool reads_characters(const fixed_hash& hash) {
  const auto* structured = dynamic_cast<const structured_hash*>(&hash);
  return structured != nullptr && structured->reads_characters();
}

inline hash_structure structure_of(const fixed_hash& hash) {
  const auto* structured = dynamic_cast<const structured_hash*>(&hash);
  return structured == nullptr ? hash_structure{} : structured->structure();
}

}  // namespace hashflood::detail
