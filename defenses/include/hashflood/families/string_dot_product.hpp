#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include <hashflood/families/dot_product.hpp>

namespace hashflood {

/// The dot product on strings. A byte counts as its value plus one and a missing byte as 0, so strings that
/// differ only in trailing zero bytes differ. Below 257 buckets a byte takes several digits in radix m.
///
/// Bound (proved): a pair of strings collides with probability exactly 1/m.
/// Assumes: m is prime, and no key is longer than `longest_key()`; a member stores a coefficient a digit.
/// Defeated by: a leaked member, or one observed collision, whose difference gives many more.
class string_dot_product {
 public:
  /// One coefficient below `buckets` for each digit, the first byte's first.
  string_dot_product(std::vector<std::uint64_t> coefficients, std::uint64_t buckets)
      : coefficients_(std::move(coefficients)), buckets_(buckets), digits_(digits_of_a_byte(buckets)) {
    for (const std::uint64_t coefficient : coefficients_) {
      detail::assume(coefficient < buckets, "every coefficient must be below the number of buckets");
    }
  }

  static string_dot_product drawn_from(bit_source auto& source, std::uint64_t buckets,
                                       std::uint32_t longest_key = 256) {
    std::vector<std::uint64_t> coefficients(longest_key * digits_of_a_byte(buckets));
    for (std::uint64_t& coefficient : coefficients) {
      coefficient = detail::uniform_below(source, buckets);
    }
    return {std::move(coefficients), buckets};
  }

  std::uint64_t operator()(std::string_view key) const {
    detail::assume(key.size() <= longest_key(), "the key is longer than this dot product was drawn for");
    uint128 sum = 0;  // Each byte adds less than 2^72.
    auto coefficient = coefficients_.begin();
    for (const char byte : key) {
      std::uint64_t rest = static_cast<unsigned char>(byte) + 1U;
      for (std::size_t digit = 1; digit < digits_; ++digit, rest /= buckets_) {
        sum += uint128{*coefficient++} * (rest % buckets_);
      }
      sum += uint128{*coefficient++} * rest;
    }
    return detail::low_half(sum % buckets_);
  }

  std::uint64_t buckets() const { return buckets_; }
  std::size_t longest_key() const { return coefficients_.size() / digits_; }

 private:
  static std::size_t digits_of_a_byte(std::uint64_t buckets) {
    return detail::digits_needed(256, detail::prime_buckets(buckets));
  }

  std::vector<std::uint64_t> coefficients_;
  std::uint64_t buckets_;
  std::size_t digits_;
};

}  // namespace hashflood
