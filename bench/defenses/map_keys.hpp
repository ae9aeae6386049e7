#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "defenses/subjects.hpp"

namespace hashflood::bench {

using integer_pair = std::pair<std::uint32_t, std::uint32_t>;

/// The suite of a key type, and its random keys, of which no two are equal.
template <class Key>
struct map_keys;

template <>
struct map_keys<std::uint64_t> {
  static constexpr std::string_view suite = "map-integers";
  static constexpr std::string_view construction = "construct";
  static std::uint64_t draw(replay_source& source) { return source.next(); }
};

template <>
struct map_keys<integer_pair> {
  static constexpr std::string_view suite = "map-pairs";
  static constexpr std::string_view construction = "construct-pairs";
  static integer_pair draw(replay_source& source) {
    const std::uint64_t both = source.next();
    return {static_cast<std::uint32_t>(both), static_cast<std::uint32_t>(both >> 32)};
  }
};

template <>
struct map_keys<std::string> {
  static constexpr std::string_view suite = "map-strings";
  static constexpr std::string_view construction = "construct-strings";

  /// The first eight letters spell a counter.
  static std::string draw(replay_source& source) {
    static std::uint64_t drawn = 0;
    std::string key = random_letters(source, 10, 32);
    // The multiplier is coprime to 26, so it permutes the eight-letter words.
    std::uint64_t word = ++drawn * 129'061'219'567;
    for (std::size_t i = 0; i < 8; ++i, word /= 26) {
      key[i] = static_cast<char>('a' + word % 26);
    }
    return key;
  }
};

/// The keys of one or more tables of one size, table after table.
template <class Key>
struct workload {
  /// Small tables come in numbers, so that no branch predictor can learn their keys.
  static constexpr std::size_t fewest_keys = 32'768;

  std::size_t size = 0;
  std::size_t tables = 0;
  std::vector<Key> inserted{};
  /// The same keys in another order, so that a node-based table gains nothing from its order of allocation.
  std::vector<Key> present{};
  std::vector<Key> absent{};

  /// Kept between benchmarks, because making the keys takes far longer than the measurement.
  static const workload& of_size(std::size_t size) {
    static std::map<std::size_t, workload> made;
    if (!made.contains(size)) {
      made.emplace(size, draw(size));
    }
    return made.at(size);
  }

 private:
  static workload draw(std::size_t size) {
    workload keys{.size = size, .tables = std::max<std::size_t>(fewest_keys / size, 1)};
    replay_source source(experiment_seed{size});
    for (std::size_t table = 0; table < keys.tables; ++table) {
      std::vector<Key> own;
      for (std::size_t i = 0; i < size; ++i) {
        own.push_back(map_keys<Key>::draw(source));
        keys.absent.push_back(map_keys<Key>::draw(source));
      }
      keys.inserted.insert(keys.inserted.end(), own.begin(), own.end());
      detail::shuffle(own, source);
      // A copy lays the strings out in the order in which they are read.
      keys.present.insert(keys.present.end(), own.begin(), own.end());
    }
    return keys;
  }
};

}  // namespace hashflood::bench
