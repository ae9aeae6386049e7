#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <hashflood/detail/hashing/carryless_polynomial.hpp>
#include <hashflood/detail/hashing/universal_steps.hpp>
#include <hashflood/detail/siphash.hpp>

namespace hashflood::detail {

/// x^64 + x^4 + x^3 + x + 1 is irreducible. Blocks have 64 bytes and stripes 256.
using long_string_polynomial = carryless_polynomial<64, 0x1B, 4, 4, 8>;
using string_seed = long_string_polynomial::seed_view;

/// One way to evaluate `long_string_polynomial`. All give the same values.
struct long_string_path {
  std::string_view name;
  bool (*is_supported)();
  std::uint64_t (*evaluate)(string_seed seed, std::string_view bytes);
};

/// Fastest first. The last is the portable one.
std::span<const long_string_path> long_string_paths();

/// `string_digest` for more than 32 bytes, by the fastest path that this processor supports.
[[gnu::pure]] double_word<64> longer_string_digest(string_seed seed, std::string_view bytes) noexcept;

/// One term of NH, on the words that lie `Depth` bytes inside the two ends of the string. Terms at depths 0,
/// 8, … cover a string from the outside in, overlapping in the middle as needed.
template <std::size_t Depth>
[[gnu::always_inline]] inline double_word<64> nh_at_depth(string_seed seed, std::string_view bytes) {
  return universal_steps<64>::nh_term(seed.subspan<Depth / 4, 2>(), load<std::uint64_t>(&bytes[Depth]),
                                      load<std::uint64_t>(&bytes[bytes.size() - 8 - Depth]));
}

/// Two words that differ for any two strings, but for a share of about 2^-61 of the seeds.
[[gnu::always_inline]] inline double_word<64> string_digest(string_seed seed,
                                                            std::string_view bytes) noexcept {
  const std::size_t size = bytes.size();
  if (size >= 8 && size <= 32) [[likely]] {
    const double_word<64> outer = universal_steps<64>::with_size(nh_at_depth<0>(seed, bytes), size);
    return size <= 16 ? outer : outer + nh_at_depth<8>(seed, bytes);
  }
  return size < 8 ? double_word<64>{trailing_bytes(bytes), size} : longer_string_digest(seed, bytes);
}

}  // namespace hashflood::detail
