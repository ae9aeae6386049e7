#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include <hashflood/detail/ordinary_keys.hpp>
#include <hashflood/detail/tables/placed_keys.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {

key_pool::key_pool(const fixed_hash& hash, const key_rules& rules, experiment_seed seed)
    : unused_by_home_(hash.parameters().buckets.value()) {
  // A bucket then stays without two keys about once in 10^5 pools.
  const auto buckets = static_cast<double>(unused_by_home_.size());
  const auto count = static_cast<std::size_t>(buckets * (std::log(buckets) + 15));
  keys_ = ordinary_keys(hash.kind(), count, with_key_bits(rules, hash.key_bits()), seed);
  used_.resize(count);
  const std::vector<std::uint64_t> homes = hash_all(hash, keys_);
  for (std::uint32_t index = 0; index < count; ++index) {
    unused_by_home_[homes[index]].push_back(index);
  }
}

void key_pool::choose_at(std::uint64_t home) {
  std::vector<std::uint32_t>& candidates = unused_by_home_.at(home);
  std::erase_if(candidates, [&](std::uint32_t index) { return used_[index]; });
  if (candidates.empty()) {
    throw input_error(
        fmt::format("this attack needs a key in bucket {}, and none of {} ordinary keys falls there", home,
                    used_.size()));
  }
  // The last, because `choose_any` takes from the front and should find those keys evenly spread.
  used_[chosen_.emplace_back(candidates.back())] = true;
}

void key_pool::choose_any(std::size_t count) {
  for (std::uint32_t index = 0; index < used_.size() && count > 0; ++index) {
    if (!used_[index]) {
      used_[chosen_.emplace_back(index)] = true;
      --count;
    }
  }
}

key_list key_pool::chosen() const {
  return std::visit(
      [&]<class Key>(const std::vector<Key>& all) {
        std::vector<Key> keys(chosen_.size());
        std::transform(chosen_.begin(), chosen_.end(), keys.begin(),
                       [&](std::uint32_t index) { return all[index]; });
        return key_list(keys);
      },
      keys_);
}

key_list flattening_order(key_list keys, std::span<const unsigned> heights) {
  std::vector<std::size_t> tallest_first(heights.size());
  std::iota(tallest_first.begin(), tallest_first.end(), 0);
  std::stable_sort(tallest_first.begin(), tallest_first.end(),
                   [&](std::size_t a, std::size_t b) { return heights[a] > heights[b]; });
  std::visit(
      [&](auto& list) {
        auto ascending = list;
        std::sort(ascending.begin(), ascending.end());
        for (std::size_t rank = 0; rank < list.size(); ++rank) {
          list[tallest_first.at(rank)] = ascending[rank];
        }
      },
      keys);
  return keys;
}

}  // namespace hashflood::detail
