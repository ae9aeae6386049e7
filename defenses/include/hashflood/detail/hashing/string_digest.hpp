#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <hashflood/detail/hashing/carryless_polynomial.hpp>
#include <hashflood/detail/hashing/universal_steps.hpp>
#include <hashflood/secret.hpp>

namespace hashflood::detail {

/// x^64 + x^4 + x^3 + x + 1 is irreducible. Blocks have 64 bytes and stripes 256.
using long_string_polynomial = carryless_polynomial<64, 0x1B, 4, 4, 8>;
using string_seed = long_string_polynomial::seed_view;

/// A seed of `Count` words. With `EndsInStringSeed`, its last words are a `string_seed`.
template <std::size_t Count, bool EndsInStringSeed, bit_source Source>
std::array<std::uint64_t, Count> draw_seed(Source& source) {
  std::array<std::uint64_t, Count> seed;
  if constexpr (EndsInStringSeed) {
    fill_words(std::span(seed).template first<Count - long_string_polynomial::derived_words>(), source);
    long_string_polynomial::complete(std::span(seed).template last<string_seed::extent>());
  } else {
    fill_words(seed, source);
  }
  return seed;
}

/// One way to evaluate `long_string_polynomial`. All give the same values.
struct long_string_path {
  std::string_view name;
  bool (*is_supported)();
  double_word<64> (*evaluate)(string_seed seed, std::string_view bytes) noexcept;
};

/// Fastest first. The last is the portable one.
std::span<const long_string_path> long_string_paths();

/// `string_digest` for no bytes or more than 32, by the fastest path that this processor supports.
[[gnu::pure]] double_word<64> other_string_digest(string_seed seed, std::string_view bytes) noexcept;

/// Term `Index` of NH, on the words that lie `depth` bytes inside the two ends of the string. Terms at depths
/// 0, 8, … cover a string from the outside in, overlapping in the middle as needed.
template <std::size_t Index>
[[gnu::always_inline]] inline double_word<64> nh_from_both_ends(string_seed seed, std::string_view bytes,
                                                                std::size_t depth = 8 * Index) {
  return universal_steps<64>::nh_term(seed.subspan<2 * Index, 2>(), load<std::uint64_t>(&bytes[depth]),
                                      load<std::uint64_t>(&bytes[bytes.size() - 8 - depth]));
}

/// The one term of NH for 1 to 7 bytes. It has no branch, because the sizes of short keys cannot be
/// predicted.
[[gnu::always_inline]] inline double_word<64> nh_of_few_bytes(string_seed seed, std::string_view bytes) {
  static constexpr std::array<char, 8> zeros{};
  const std::size_t size = bytes.size();
  const std::array sources{zeros.data(), bytes.data()};
  const char* halves = sources[size / 4];
  const auto byte = [bytes](std::size_t at) { return std::uint64_t{static_cast<unsigned char>(bytes[at])}; };
  return universal_steps<64>::nh_term(
      seed.first<2>(),
      load<std::uint32_t>(halves) | std::uint64_t{load<std::uint32_t>(halves + size % 4)} << 32,
      byte(0) | byte(size / 2) << 8 | byte(size - 1) << 16);
}

/// For 8 to 16 bytes, one term is the least work. A table does better to repeat it: a mispredicted branch on
/// the size would hold up its reads of memory.
enum class short_terms { fewest, always_two };

/// Two words that differ for any two strings, but for a tiny share of the seeds; docs/proofs.md has the
/// bound.
template <short_terms Terms = short_terms::fewest>
[[gnu::always_inline]] inline double_word<64> string_digest(string_seed seed,
                                                            std::string_view bytes) noexcept {
  using steps = universal_steps<64>;
  const std::size_t size = bytes.size();
  if (size >= 8 && size <= 32) [[likely]] {
    const double_word<64> outer = steps::with_size(nh_from_both_ends<0>(seed, bytes), size);
    if constexpr (Terms == short_terms::always_two) {
      return outer + nh_from_both_ends<1>(seed, bytes, (size - 1) / 2 & 8);
    } else {
      return size <= 16 ? outer : outer + nh_from_both_ends<1>(seed, bytes);
    }
  }
  return size >= 1 && size < 8 ? steps::with_size(nh_of_few_bytes(seed, bytes), size)
                               : other_string_digest(seed, bytes);
}

}  // namespace hashflood::detail
