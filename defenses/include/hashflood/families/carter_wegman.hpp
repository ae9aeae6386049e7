#pragma once

#include <cstdint>

#include <hashflood/detail/families/prime_field.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood {

/// ((a·x + b) mod p) mod m, with 1 ≤ a < p and 0 ≤ b < p (Carter and Wegman, 1979).
///
/// Bound (proved): a pair collides with probability at most 1/m, for any m.
/// Assumes: p is a prime above every key. The default, 2^89 − 1, covers all 64-bit keys.
/// Defeated by: a leaked member, or one observed collision, whose difference gives many more. On keys in
/// arithmetic progression a few members are far worse than the mean.
class carter_wegman {
 public:
  /// `prime` is 2^89 − 1 or a prime of up to 64 bits.
  carter_wegman(uint128 a, uint128 b, std::uint64_t buckets, uint128 prime = detail::mersenne_89)
      : a_(a), b_(b), prime_(detail::field_prime(prime, buckets)), buckets_(buckets) {
    detail::assume(a >= 1 && a < prime && b < prime, "Carter-Wegman needs 1 <= a < p and b < p");
  }

  static carter_wegman drawn_from(bit_source auto& source, std::uint64_t buckets,
                                  uint128 prime = detail::mersenne_89) {
    const uint128 a = 1 + detail::wide_uniform_below(source, detail::field_prime(prime, buckets) - 1);
    return {a, detail::wide_uniform_below(source, prime), buckets, prime};
  }

  std::uint64_t operator()(std::uint64_t key) const {
    detail::assume(key < prime_, "Carter-Wegman needs every key below its prime");
    return detail::low_half(detail::multiply_add_mod(a_, key, b_, prime_) % buckets_);
  }

  std::uint64_t buckets() const { return buckets_; }

 private:
  uint128 a_;
  uint128 b_;
  uint128 prime_;
  std::uint64_t buckets_;
};

}  // namespace hashflood
