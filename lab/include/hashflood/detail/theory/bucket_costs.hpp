#pragma once

#include <cstdint>
#include <span>
#include <vector>

// What the counting tables would count, from the keys' buckets alone. These take linear time even where the
// table takes quadratic time, which is what makes a sweep over thousands of seeds affordable.
namespace hashflood::detail {

/// How many keys each bucket gets.
std::vector<std::uint32_t> bucket_loads(std::span<const std::uint64_t> homes, std::uint64_t buckets);

/// The mean number of keys that a hit compares.
double chained_hit_cost(std::span<const std::uint64_t> homes, std::uint64_t buckets);

/// The mean number of slots that a hit reads. There must be fewer keys than slots.
double linear_probing_hit_cost(std::span<const std::uint64_t> homes, std::uint64_t slots);

}  // namespace hashflood::detail
