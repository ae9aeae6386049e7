#include "algebra/rotation.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace hashflood::detail {
namespace {

constexpr uint128 circle = uint128{1} << 64;

/// The least k with first ≤ k·step mod modulus ≤ last, for first ≤ last < modulus ≤ 2^64.
std::optional<uint128> first_visit(uint128 step, uint128 modulus, uint128 first, uint128 last) {
  if (first == 0) {
    return 0;
  }
  if (step == 0) {
    return std::nullopt;
  }
  if (const uint128 direct = (first + step - 1) / step; direct * step <= last) {
    return direct;
  }
  // The arc lies between two multiples of the step, so ask instead how many laps come first.
  const std::optional<uint128> laps =
      first_visit(modulus % step, step, step - last % step, step - first % step);
  if (!laps) {
    return std::nullopt;
  }
  return (*laps * modulus + first + step - 1) / step;
}

/// The sum of ⌊(a·i + b)/m⌋ over i < n, modulo 2^128, for n and m up to 2^64.
uint128 floor_sum(uint128 n, uint128 m, uint128 a, uint128 b) {
  uint128 sum = 0;
  while (n != 0) {
    sum += n * (n - 1) / 2 * (a / m) + n * (b / m);
    a %= m;
    const uint128 top = a * n + b % m;
    n = top / m;
    b = top % m;
    std::swap(m, a);
  }
  return sum;
}

/// The steps after which the walk repeats.
uint128 period_of(std::uint64_t step) { return circle >> std::countr_zero(step); }

}  // namespace

uint128 count_visits(std::uint64_t step, arc target, unsigned key_bits) {
  const uint128 keys = uint128{1} << std::min(key_bits, 64U);
  // ⌊(x + 2^64 − t)/2^64⌋ − ⌊x/2^64⌋ is 1 exactly when x mod 2^64 ≥ t.
  const uint128 visits = floor_sum(keys, circle, step, circle - target.first) -
                         floor_sum(keys, circle, step, circle - target.last - 1);
  const unsigned spare = std::max(key_bits, 64U) - 64;
  return bit_length(visits) + spare > 128 ? wide_mask(128) : visits << spare;
}

arc_visits::arc_visits(std::uint64_t step, arc target)
    : width_(target.last - target.first),
      key_(*first_visit(step, circle, target.first, target.last)),
      offset_(low_half(key_) * step - target.first),
      ahead_{period_of(step), 0} {
  const std::optional<uint128> ahead = width_ == 0 ? std::nullopt : first_visit(step, circle, 1, width_);
  if (ahead) {
    const uint128 behind = *first_visit(step, circle, circle - width_, circle - 1);
    ahead_ = {*ahead, low_half(*ahead) * step};
    behind_ = {behind, 0 - low_half(behind) * step};
  }
}

}  // namespace hashflood::detail
