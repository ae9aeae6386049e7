#pragma once

#include <cstdint>

#include <hashflood/detail/families/requirements.hpp>
#include <hashflood/detail/modular.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail {

/// a·x mod m with a random a: the negative example, and so no public name.
///
/// Bound: none. Defeated by x, x + m, x + 2m…, which collide whatever a is.
class random_linear {
 public:
  random_linear(std::uint64_t a, std::uint64_t buckets) : a_(a), buckets_(some_buckets(buckets)) {}

  static random_linear drawn_from(bit_source auto& source, std::uint64_t buckets) {
    return {buckets > 1 ? 1 + uniform_below(source, buckets - 1) : 1, buckets};
  }

  std::uint64_t operator()(std::uint64_t key) const { return multiply_mod(a_, key, buckets_); }

  std::uint64_t buckets() const { return buckets_; }

 private:
  std::uint64_t a_;
  std::uint64_t buckets_;
};

}  // namespace hashflood::detail
