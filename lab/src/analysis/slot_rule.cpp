#include "analysis/slot_rule.hpp"

#include <bit>
#include <cmath>

#include <hashflood/detail/bits.hpp>

namespace hashflood::detail::analyzing {

void slot_function::slots_of(std::span<const std::uint64_t> values, std::span<std::uint64_t> slots) const {
  if (rule->spread != nullptr) {
    std::transform(values.begin(), values.end(), slots.begin(), rule->spread);
    values = slots.first(values.size());
  }
  const auto apply = [&](auto slot_of) {
    std::transform(values.begin(), values.end(), slots.begin(), slot_of);
  };
  if (rule->choice == slot_choice::top_bits) {
    apply([m = size, spare = 64 - value_bits](std::uint64_t value) {
      return high_half(uint128{value << spare} * m);
    });
  } else if (std::has_single_bit(size)) {
    apply([mask = size - 1](std::uint64_t value) { return value & mask; });
  } else {
    // Barrett's reduction, since a division would be most of the time of an analysis.
    apply([m = size, inverse = low_mask(64) / size](std::uint64_t value) {
      const std::uint64_t rest = value - high_half(uint128{value} * inverse) * m;
      return rest >= m ? rest - m : rest;
    });
  }
}

std::uint64_t size_for(const slot_rule& rule, std::size_t keys, double load) {
  const auto least = static_cast<std::uint64_t>(std::ceil(static_cast<double>(keys) / load));
  if (rule.sizes.empty()) {
    return std::bit_ceil(least);
  }
  return *std::lower_bound(rule.sizes.begin(), rule.sizes.end() - 1, least);
}

}  // namespace hashflood::detail::analyzing
