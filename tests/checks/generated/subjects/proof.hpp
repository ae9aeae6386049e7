#pragma once

#include <cstddef>
#include <cstdint>

#include "design.hpp"

// Floods a design with keys that are made from a knowledge of its parts, and with none of the check's code.
namespace hashflood::test::generated {

/// Places visited per operation, in an instance whose secret the keys were not made for.
struct flood_costs {
  double crafted = 0;
  double ordinary = 0;
};

struct flood_proof {
  static constexpr std::size_t growth = 16;

  flood_costs small;
  flood_costs large;  ///< With `growth` times the keys.

  /// The extra cost is far above an ordinary operation's, and has grown at least as the square root of their
  /// number.
  bool holds() const {
    return large.crafted >= 8 * large.ordinary &&
           large.crafted - large.ordinary >= (small.crafted - small.ordinary) * 4;
  }
};

/// Aims at the design's fault or, if it is sound, at its hash as though that had no secret.
flood_proof try_to_flood(const design& plan, std::uint64_t seed);

}  // namespace hashflood::test::generated
