#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <hashflood/detail/guarded/control_group.hpp>

namespace hashflood::test {

/// Reads a table's present secret and finds keys, never the same twice, whose home is its first group.
class seed_reader {
 public:
  template <class Map>
  std::uint64_t next_key(const Map& map) {
    const std::size_t groups = std::max<std::size_t>(map.bucket_count() / detail::group_slots, 1);
    const auto hash = map.hash_function();
    while (hash(typename Map::key_type{++candidate_}) % groups != 0) {
    }
    return candidate_;
  }

 private:
  std::uint64_t candidate_ = std::uint64_t{1} << 40;
};

}  // namespace hashflood::test
