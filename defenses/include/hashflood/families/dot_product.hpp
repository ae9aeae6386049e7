#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <hashflood/detail/families/requirements.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood {
namespace detail {

/// Σ aᵢ·xᵢ mod m over the key's digits in radix m ≥ 2, lowest first, for coefficients below m.
inline std::uint64_t digit_dot_product(const std::vector<std::uint64_t>& coefficients, std::uint64_t key,
                                       std::uint64_t m) {
  uint128 sum = 0;  // The digits add up to at most the key, so the sum is below m·2^64.
  for (const std::uint64_t coefficient : coefficients) {
    sum += uint128{coefficient} * (key % m);
    key /= m;
  }
  assume(key == 0, "the key has more digits than the dot product has coefficients");
  return low_half(sum % m);
}

/// How many digits in radix m ≥ 2 the numbers up to `largest` need.
constexpr unsigned digits_needed(std::uint64_t largest, std::uint64_t m) {
  unsigned digits = 1;
  for (; largest >= m; largest /= m) {
    ++digits;
  }
  return digits;
}

}  // namespace detail

/// Σ aᵢ·xᵢ mod m, where the xᵢ are the key's digits in radix m.
///
/// Bound (proved): a pair collides with probability exactly 1/m.
/// Assumes: m is prime. With m = 6, keys whose digits differ by 3 collide half the time.
/// Defeated by: a leaked member, or one observed collision, whose difference gives many more. Key 0 is
/// always in bucket 0.
class dot_product {
 public:
  /// One coefficient below `buckets` for each digit, the lowest digit's first.
  dot_product(std::vector<std::uint64_t> coefficients, std::uint64_t buckets)
      : coefficients_(std::move(coefficients)), buckets_(detail::prime_buckets(buckets)) {
    for (const std::uint64_t coefficient : coefficients_) {
      detail::assume(coefficient < buckets, "every coefficient must be below the number of buckets");
    }
  }

  /// Has enough coefficients for all 64-bit keys.
  static dot_product drawn_from(bit_source auto& source, std::uint64_t buckets) {
    std::vector<std::uint64_t> coefficients(
        detail::digits_needed(~std::uint64_t{0}, detail::prime_buckets(buckets)));
    for (std::uint64_t& coefficient : coefficients) {
      coefficient = detail::uniform_below(source, buckets);
    }
    return {std::move(coefficients), buckets};
  }

  std::uint64_t operator()(std::uint64_t key) const {
    return detail::digit_dot_product(coefficients_, key, buckets_);
  }

  std::uint64_t buckets() const { return buckets_; }

 private:
  std::vector<std::uint64_t> coefficients_;
  std::uint64_t buckets_;
};

}  // namespace hashflood
