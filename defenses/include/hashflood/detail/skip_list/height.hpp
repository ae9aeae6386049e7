#pragma once

#include <algorithm>
#include <bit>

#include <hashflood/experiment_seed.hpp>

namespace hashflood::detail {

/// Enough for 2^40 nodes.
inline constexpr unsigned skip_list_max_height = 40;

/// The height of the next node: h with probability 2^−h. A `skip_list_map` calls this once for each node that
/// it makes, and uses its source for nothing else.
constexpr unsigned skip_list_height(bit_source auto& source) {
  return std::min(1 + static_cast<unsigned>(std::countr_one(source.next())), skip_list_max_height);
}

}  // namespace hashflood::detail
