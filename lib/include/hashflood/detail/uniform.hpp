#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/raise.hpp>
#include <hashflood/error.hpp>
#include <hashflood/experiment_seed.hpp>

namespace hashflood::detail {

/// Uniform in [0, 2^bits), for 0 to 128 bits.
template <bit_source Source>
uint128 uniform_bits(Source& source, unsigned bits) {
  const std::uint64_t low = source.next();
  return join_halves(bits > 64 ? source.next() : 0, low) & wide_mask(bits);
}

/// Uniform in [0, bound), by rejection: a remainder would favour small values.
template <bit_source Source>
uint128 wide_uniform_below(Source& source, uint128 bound) {
  if (bound == 0) {
    raise_error<input_error>("cannot draw from an empty range");
  }
  const unsigned bits = bit_length(bound - 1);
  for (;;) {
    if (const uint128 candidate = uniform_bits(source, bits); candidate < bound) {
      return candidate;
    }
  }
}

template <bit_source Source>
std::uint64_t uniform_below(Source& source, std::uint64_t bound) {
  return low_half(wide_uniform_below(source, bound));
}

/// Unlike std::shuffle, gives the same order with every standard library.
template <class Item, bit_source Source>
void shuffle(std::vector<Item>& items, Source& source) {
  for (std::size_t left = items.size(); left > 1; --left) {
    std::swap(items[left - 1], items[uniform_below(source, left)]);
  }
}

}  // namespace hashflood::detail
