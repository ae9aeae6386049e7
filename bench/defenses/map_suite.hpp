#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include <benchmark/benchmark.h>
#if HASHFLOOD_HAVE_ABSEIL
#include <absl/container/flat_hash_map.h>
#endif
#if HASHFLOOD_HAVE_BOOST
#include <boost/unordered/unordered_flat_map.hpp>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <hashflood/guarded_map.hpp>
#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>

#include "defenses/subjects.hpp"

namespace hashflood::bench {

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

/// Growing insert, hit and miss on random keys, for every subject. Keys and filled tables are kept between
/// repetitions, because making them takes far longer than the measurement.
template <class Key, Key (*DrawKey)(replay_source&)>
class map_suite {
 public:
  /// `empty_suffix` tells this key type's work apart in the empty-table suite.
  map_suite(std::string name, std::string empty_suffix)
      : name_(std::move(name)), empty_suffix_(std::move(empty_suffix)) {}

  void register_all() const {
    add<guarded_map<Key, std::uint64_t>>("guarded_map", peer_sizes);
    add<std::unordered_map<Key, std::uint64_t>>("std", peer_sizes);
    add<std::unordered_map<Key, std::uint64_t, seeded_hash<Key>>>("std+seeded_hash", drop_in_sizes);
#if HASHFLOOD_HAVE_BOOST
    add<boost::unordered_flat_map<Key, std::uint64_t>>("boost", peer_sizes);
    add<boost::unordered_flat_map<Key, std::uint64_t, seeded_hash<Key>>>("boost+seeded_hash", drop_in_sizes);
    add<boost::unordered_flat_map<Key, std::uint64_t, sip_hash<Key>>>("boost+sip_hash", drop_in_sizes);
#else
    add_missing("boost", "Boost 1.81", peer_sizes);
    add_missing("boost+seeded_hash", "Boost 1.81", drop_in_sizes);
    add_missing("boost+sip_hash", "Boost 1.81", drop_in_sizes);
#endif
#if HASHFLOOD_HAVE_ABSEIL
    add<absl::flat_hash_map<Key, std::uint64_t>>("absl", peer_sizes);
#else
    add_missing("absl", "Abseil", peer_sizes);
#endif
  }

 private:
  static constexpr std::array<std::size_t, 3> peer_sizes{1'000, 100'000, 1'000'000};
  static constexpr std::array<std::size_t, 2> drop_in_sizes{1'000, 100'000};

  struct workload {
    std::vector<Key> inserted;
    /// The same keys in another order, so that a node-based table gains nothing from its order of allocation.
    std::vector<Key> present;
    std::vector<Key> absent;
  };

  template <class Map>
  struct filled {
    Map map;
    double bytes_per_element = 0;
  };

  static const workload& workload_of(std::size_t size) {
    static std::map<std::size_t, workload> made;
    workload& keys = made[size];
    if (keys.inserted.empty()) {
      replay_source source(experiment_seed{size});
      for (std::size_t i = 0; i < size; ++i) {
        keys.inserted.push_back(DrawKey(source));
        keys.absent.push_back(DrawKey(source));
      }
      std::vector<Key> shuffled = keys.inserted;
      detail::shuffle(shuffled, source);
      keys.present = shuffled;  // A copy lays the strings out in the order in which they are read.
    }
    return keys;
  }

  template <class Map>
  [[gnu::noinline]] static void fill(Map& map, const std::vector<Key>& keys) {
    for (const Key& key : keys) {
      map.try_emplace(key, 1U);
    }
  }

  template <class Map>
  static const filled<Map>& filled_with(std::size_t size) {
    static std::map<std::size_t, filled<Map>> made;
    filled<Map>& table = made[size];
    if (table.map.empty()) {
      const std::vector<Key>& keys = workload_of(size).inserted;
      const std::size_t before = heap_in_use();
      fill(table.map, keys);
      table.bytes_per_element = static_cast<double>(heap_in_use() - before) / static_cast<double>(size);
    }
    return table;
  }

  template <class Map>
  [[gnu::noinline]] static std::uint64_t sum_found(const Map& map, const std::vector<Key>& keys) {
    std::uint64_t sum = 0;
    for (const Key& key : keys) {
      if (const auto found = map.find(key); found != map.end()) {
        sum += found->second;
      }
    }
    return sum;
  }

  template <class Map>
  static void time_insert(benchmark::State& state, std::size_t size) {
    if (const double bytes = filled_with<Map>(size).bytes_per_element; bytes > 0) {
      state.counters["bytes_per_element"] = bytes;
    }
    const std::vector<Key>& keys = workload_of(size).inserted;
    release_free_memory();
    for ([[maybe_unused]] const auto iteration : state) {
      Map map;
      fill(map, keys);
      benchmark::DoNotOptimize(map.size());
    }
    count_items(state, size);
  }

  template <class Map>
  static void time_lookup(benchmark::State& state, std::size_t size, bool hits) {
    const Map& map = filled_with<Map>(size).map;
    const std::vector<Key>& keys = hits ? workload_of(size).present : workload_of(size).absent;
    if (sum_found(map, keys) != (hits ? size : 0)) {
      state.SkipWithError("the table gave wrong answers");
    }
    for ([[maybe_unused]] const auto iteration : state) {
      benchmark::DoNotOptimize(sum_found(map, keys));
    }
    count_items(state, size);
  }

  template <class Map>
  static void time_construction(benchmark::State& state) {
    for ([[maybe_unused]] const auto iteration : state) {
      Map map;
      benchmark::DoNotOptimize(&map);
    }
    count_items(state, 1);
  }

  std::string name_of(const std::string& work, const std::string& subject, std::size_t size) const {
    return name_ + "/" + work + "/" + subject + "/" + std::to_string(size);
  }

  std::string construction_name(const std::string& subject) const {
    return "empty-table/construct" + empty_suffix_ + "/" + subject + "/0";
  }

  template <class Map>
  void add(const std::string& subject, std::span<const std::size_t> sizes) const {
    for (const std::size_t size : sizes) {
      benchmark::RegisterBenchmark(name_of("insert", subject, size).c_str(), time_insert<Map>, size);
      benchmark::RegisterBenchmark(name_of("hit", subject, size).c_str(), time_lookup<Map>, size, true);
      benchmark::RegisterBenchmark(name_of("miss", subject, size).c_str(), time_lookup<Map>, size, false);
    }
    benchmark::RegisterBenchmark(construction_name(subject).c_str(), time_construction<Map>);
  }

  void add_missing(const std::string& subject, const std::string& library,
                   std::span<const std::size_t> sizes) const {
    for (const std::size_t size : sizes) {
      for (const char* work : {"insert", "hit", "miss"}) {
        register_missing_peer(name_of(work, subject, size), library);
      }
    }
    register_missing_peer(construction_name(subject), library);
  }

  std::string name_;
  std::string empty_suffix_;
};

}  // namespace hashflood::bench
