#pragma once

#include <cstdint>
#include <optional>

#include <hashflood/detail/bits.hpp>

// The keys k for which k·s mod 2^64 lies in an interval, for any s, odd or even.
//
// The products walk round a circle in equal steps. By the three-gap theorem, the walk returns to an interval
// after one of only three numbers of steps: a, b or a + b, where a is the first to land just ahead of its
// start and b the first to land just behind. Euclid's algorithm finds those and the first visit, so the keys
// come in ascending order at constant cost each, and narrow keys need no search.
namespace hashflood::detail {

/// The points from `first` to `last`, both included.
struct arc {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
};

/// How many keys of `key_bits` bits land in the arc. Stops at 2^128 − 1.
uint128 count_visits(std::uint64_t step, arc target, unsigned key_bits);

class arc_visits {
 public:
  /// Some key must land in the arc.
  arc_visits(std::uint64_t step, arc target);

  uint128 next() {
    const uint128 key = key_;
    // At most one of the two single returns stays inside; when neither does, their sum does.
    const bool ahead_fits = ahead_.distance <= width_ - offset_;
    const bool behind_fits = behind_.distance <= offset_;
    const bool go_ahead = ahead_fits || !behind_fits;
    key_ += (go_ahead ? ahead_.steps : 0) + (ahead_fits ? 0 : behind_.steps);
    offset_ += (go_ahead ? ahead_.distance : 0) - (ahead_fits ? 0 : behind_.distance);
    return key;
  }

 private:
  struct jump {
    uint128 steps = 0;
    std::uint64_t distance = 0;
  };

  std::uint64_t width_;
  uint128 key_;
  std::uint64_t offset_;  ///< Of the key's product, from the start of the arc.
  jump ahead_;
  jump behind_;
};

}  // namespace hashflood::detail
