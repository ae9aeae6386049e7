#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include <benchmark/benchmark.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "defenses/map_keys.hpp"
#include "defenses/race.hpp"

namespace hashflood::bench {

enum class map_work { insert, hit, miss, reserved_insert, iterate, churn, construct };

/// Bytes that malloc has handed out, its own overhead included; 0 where it does not tell.
inline std::size_t heap_in_use() {
#ifdef __GLIBC__
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
#else
  return 0;
#endif
}

/// Returns free memory to the system. Otherwise one subject grows into pages that an earlier one left behind
/// while the next pays for page faults, which can be most of a large table's time.
inline void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

/// Each work on one type of map.
template <class Map>
class map_jobs {
 public:
  static job make(map_work work, std::size_t size) {
    if (work == map_work::construct) {
      return {construct, empty_tables};
    }
    const keys_type& keys = keys_type::of_size(size);
    const std::size_t count = keys.inserted.size();
    if (work == map_work::churn) {
      return {churning{&keys, std::make_shared<tables>(fill_all(keys))}, count};
    }
    const filled& kept = filled_with(keys);
    release_free_memory();
    switch (work) {
      case map_work::hit:
        return {[&, count] { return count_found(kept.maps, keys.present) == count; }, count};
      case map_work::miss:
        return {[&] { return count_found(kept.maps, keys.absent) == 0; }, count};
      case map_work::iterate:
        return {[&, count] { return sum_values(kept.maps) == count; }, count};
      case map_work::reserved_insert:
        return {[&, count] { return fill_and_drop(keys, keys.size) == count; }, count};
      default:
        return {[&, count] { return fill_and_drop(keys, 0) == count; }, count, kept.bytes_per_element};
    }
  }

 private:
  using key_type = typename Map::key_type;
  using keys_type = workload<key_type>;
  using tables = std::vector<Map>;

  static constexpr std::size_t empty_tables = 10'000;

  struct filled {
    tables maps;
    std::optional<double> bytes_per_element;
  };

  /// Each run replaces every key of the tables, one by one, and the next run puts them back.
  struct churning {
    const keys_type* keys;
    std::shared_ptr<tables> maps;
    bool holds_absent = false;

    bool operator()() {
      holds_absent = !holds_absent;
      return (holds_absent ? replace(*maps, keys->present, keys->absent)
                           : replace(*maps, keys->absent, keys->inserted)) == keys->absent.size();
    }
  };

  static std::span<const key_type> share_of(std::size_t table, std::size_t size,
                                            const std::vector<key_type>& keys) {
    return std::span(keys).subspan(table * size, size);
  }

  [[gnu::noinline]] static void fill(Map& map, std::span<const key_type> keys) {
    for (const key_type& key : keys) {
      map.try_emplace(key, 1U);
    }
  }

  static tables fill_all(const keys_type& keys) {
    tables maps(keys.tables);
    for (std::size_t table = 0; table < keys.tables; ++table) {
      fill(maps[table], share_of(table, keys.size, keys.inserted));
    }
    return maps;
  }

  static const filled& filled_with(const keys_type& keys) {
    static std::map<std::size_t, filled> made;
    filled& kept = made[keys.size];
    if (kept.maps.empty()) {
      const std::size_t before = heap_in_use();
      kept.maps = fill_all(keys);
      if (const std::size_t after = heap_in_use(); after > before) {
        kept.bytes_per_element =
            static_cast<double>(after - before) / static_cast<double>(keys.inserted.size());
      }
    }
    return kept;
  }

  static std::size_t fill_and_drop(const keys_type& keys, std::size_t reserved) {
    std::size_t elements = 0;
    for (std::size_t table = 0; table < keys.tables; ++table) {
      Map map;
      if (reserved != 0) {
        map.reserve(reserved);
      }
      fill(map, share_of(table, keys.size, keys.inserted));
      elements += map.size();
    }
    return elements;
  }

  [[gnu::noinline]] static std::uint64_t count_found(const tables& maps, const std::vector<key_type>& keys) {
    const std::size_t size = keys.size() / maps.size();
    const key_type* key = keys.data();
    std::uint64_t sum = 0;
    for (const Map& map : maps) {
      for (const key_type* end = key + size; key != end; ++key) {
        if (const auto found = map.find(*key); found != map.end()) {
          sum += found->second;
        }
      }
    }
    return sum;
  }

  [[gnu::noinline]] static std::uint64_t sum_values(const tables& maps) {
    std::uint64_t sum = 0;
    for (const Map& map : maps) {
      for (const auto& element : map) {
        sum += element.second;
      }
    }
    return sum;
  }

  [[gnu::noinline]] static std::size_t replace(tables& maps, const std::vector<key_type>& old_keys,
                                               const std::vector<key_type>& new_keys) {
    const std::size_t size = old_keys.size() / maps.size();
    const key_type* old_key = old_keys.data();
    const key_type* new_key = new_keys.data();
    std::size_t erased = 0;
    for (Map& map : maps) {
      for (const key_type* end = old_key + size; old_key != end; ++old_key, ++new_key) {
        erased += map.erase(*old_key);
        map.try_emplace(*new_key, 1U);
      }
    }
    return erased;
  }

  static bool construct() {
    std::size_t elements = 0;
    for (std::size_t table = 0; table < empty_tables; ++table) {
      Map map;
      benchmark::DoNotOptimize(&map);
      elements += map.size();
    }
    return elements == 0;
  }
};

}  // namespace hashflood::bench
