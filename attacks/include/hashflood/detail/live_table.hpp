#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>
#include <numeric>
#include <string>
#include <vector>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>
#include <hashflood/keys.hpp>

// The attack on std::unordered_map and its like, which hash an integer to itself and divide by the bucket
// count. Stored lists of those counts go stale with each library, so it asks a table of its own.
namespace hashflood::detail {

template <class Table>
concept bucket_table = std::integral<typename Table::key_type> && requires(const Table& table) {
  { table.bucket_count() } -> std::convertible_to<std::size_t>;
};

/// Every bucket count that `table` has while it grows to `count` keys; the last is the live one.
template <bucket_table Table>
std::vector<std::size_t> live_bucket_counts(std::size_t count, Table table = Table()) {
  using key = typename Table::key_type;
  std::vector<std::size_t> counts{table.bucket_count()};
  for (std::size_t i = 0; i < count; ++i) {
    if constexpr (requires { typename Table::mapped_type; }) {
      table.try_emplace(static_cast<key>(i));
    } else {
      table.insert(static_cast<key>(i));
    }
    if (table.bucket_count() != counts.back()) {
      counts.push_back(table.bucket_count());
    }
  }
  return counts;
}

/// `count` keys that share a bucket once all are in a table like `empty`. As far as the key type has room
/// they are multiples of the earlier bucket counts too, so that they also collide while it grows.
template <bucket_table Table>
integer_keys craft_for_table(std::size_t count, Table empty = Table()) {
  const uint128 largest_key = std::numeric_limits<typename Table::key_type>::max();
  const std::vector<std::size_t> counts = live_bucket_counts(count, std::move(empty));
  const uint128 largest_step = count < 2 ? largest_key : largest_key / (count - 1);
  uint128 step = std::max<std::size_t>(counts.back(), 1);
  if (step > largest_step) {
    throw input_error("only " + counted(largest_key / step + 1, "key") + " of this type share one of " +
                      counted(step, "bucket"));
  }
  for (auto earlier = counts.rbegin(); earlier != counts.rend() && *earlier != 0; ++earlier) {
    const uint128 multiple = step * (*earlier / std::gcd(low_half(step), *earlier));
    if (multiple > largest_step) {
      break;
    }
    step = multiple;
  }
  integer_keys keys(count);
  for (std::size_t i = 0; i < count; ++i) {
    keys[i] = step * i;
  }
  return keys;
}

}  // namespace hashflood::detail
