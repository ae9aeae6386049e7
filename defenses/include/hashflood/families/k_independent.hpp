#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <hashflood/detail/families/prime_field.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood {
namespace detail {

/// Horner's rule, with the highest coefficient first.
inline uint128 polynomial_mod(const std::vector<uint128>& coefficients, std::uint64_t x, uint128 p) {
  uint128 value = 0;
  for (const uint128 coefficient : coefficients) {
    value = multiply_add_mod(value, x, coefficient, p);
  }
  return value;
}

}  // namespace detail

/// A random polynomial of degree below k, modulo a prime p and then modulo m (Wegman and Carter, 1981).
///
/// Bound (proved): the values of any k keys are independent, and uniform modulo p. So a pair collides with
/// probability at most 1/m + m/(4p²). With k = 5, linear probing takes constant expected time.
/// Assumes: p is a prime above every key. The default, 2^89 − 1, covers all 64-bit keys.
/// Defeated by: a leaked member. Nothing is promised about k + 1 keys together.
class k_independent {
 public:
  /// k coefficients below the prime, that of x^(k−1) first. `prime` is 2^89 − 1 or of up to 64 bits.
  k_independent(std::vector<uint128> coefficients, std::uint64_t buckets, uint128 prime = detail::mersenne_89)
      : prime_(detail::field_prime(prime, buckets)),
        coefficients_(std::move(coefficients)),
        buckets_(buckets) {
    detail::assume(coefficients_.size() >= 2, "a k-independent polynomial needs k of at least 2");
    for (const uint128 coefficient : coefficients_) {
      detail::assume(coefficient < prime, "every coefficient must be below the prime");
    }
  }

  static k_independent drawn_from(bit_source auto& source, std::uint64_t buckets, unsigned k = 5,
                                  uint128 prime = detail::mersenne_89) {
    std::vector<uint128> coefficients(k);
    for (uint128& coefficient : coefficients) {
      coefficient = detail::wide_uniform_below(source, prime);
    }
    return {std::move(coefficients), buckets, prime};
  }

  std::uint64_t operator()(std::uint64_t key) const {
    detail::assume(key < prime_, "a k-independent polynomial needs every key below its prime");
    return detail::low_half(detail::polynomial_mod(coefficients_, key, prime_) % buckets_);
  }

  std::uint64_t buckets() const { return buckets_; }

 private:
  uint128 prime_;
  std::vector<uint128> coefficients_;
  std::uint64_t buckets_;
};

}  // namespace hashflood
