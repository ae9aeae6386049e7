#pragma once

#include <algorithm>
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
[[gnu::pure]] uint128 longer_string_digest(string_seed seed, std::string_view bytes) noexcept;

/// NH of four words that cover 8 to 32 bytes. They overlap as needed, so that no branch depends on the size.
inline uint128 nh_of_short(std::span<const std::uint64_t, 4> seed, const char* bytes, std::size_t size) {
  using steps = universal_steps<64>;
  const std::size_t last = size - 8;
  const std::size_t second = std::min<std::size_t>(last, 8);
  const auto word_at = [bytes](std::size_t at) { return load<std::uint64_t>(bytes + at); };
  return steps::nh_term(seed.first<2>(), word_at(0), word_at(second)) +
         steps::nh_term(seed.last<2>(), word_at(last - second), word_at(last));
}

/// Two words that differ for any two strings, but for a share of about 2^-61 of the seeds.
[[gnu::always_inline]] inline uint128 string_digest(string_seed seed, std::string_view bytes) noexcept {
  const std::size_t size = bytes.size();
  if (size >= 8 && size <= 32) [[likely]] {
    return nh_of_short(seed.first<4>(), bytes.data(), size) + size;
  }
  return size < 8 ? join_halves(size, trailing_bytes(bytes)) : longer_string_digest(seed, bytes);
}

}  // namespace hashflood::detail
