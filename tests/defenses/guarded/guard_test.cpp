#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "defenses/guarded/ordinary_key_kinds.hpp"
#include "defenses/guarded/replayed_tables.hpp"
#include "defenses/guarded/seed_reader.hpp"

namespace hashflood::test {
namespace {

using Guard = with_replayed_seeds;
using number_map = replayed_map<std::uint64_t, std::uint64_t>;
constexpr std::size_t bound = number_map::probe_bound;
constexpr std::size_t path_slots = bound * detail::group_slots;

/// Counts how often it is hashed. `hidden` takes part in equality but not in the hash.
struct watched_key {
  static inline std::size_t hashings = 0;

  std::uint64_t hashed = 0;
  std::uint64_t hidden = 0;

  friend bool operator==(const watched_key&, const watched_key&) = default;
  friend std::uint64_t hashflood_fields(const watched_key& key) {
    ++hashings;
    return key.hashed;
  }
};
using watched_map = replayed_map<watched_key, int>;

template <class Map>
std::size_t buckets_needed(const Map& map) {
  number_map fitted;
  fitted.reserve(map.size());
  return fitted.bucket_count();
}

template <class Map>
void expect_bounded(const Map& map) {
  const probe_statistics statistics = map.statistics();
  EXPECT_EQ(statistics.probe_limit, bound);
  EXPECT_LE(statistics.longest_hit, bound);
  EXPECT_LE(statistics.longest_miss, bound);
}

TEST_F(Guard, RekeysWhenAPathIsFullAndEscalatesTheSecondTime) {
  number_map map;
  map.reserve(3'000);
  const std::size_t buckets = map.bucket_count();
  seed_reader adversary;
  while (map.size() < path_slots) {
    map[adversary.next_key(map)];
  }
  EXPECT_EQ(map.rekey_count(), 0U);
  EXPECT_EQ(map.statistics().longest_hit, bound);
  EXPECT_DOUBLE_EQ(map.statistics().mean_hit, (1 + bound) / 2.0);

  map[adversary.next_key(map)];
  EXPECT_EQ(map.rekey_count(), 1U);
  EXPECT_FALSE(map.escalated());
  EXPECT_EQ(map.statistics().longest_hit, 1U);

  for (std::size_t i = 0; i <= path_slots; ++i) {
    map[adversary.next_key(map)];
  }
  EXPECT_EQ(map.rekey_count(), 2U);
  EXPECT_TRUE(map.escalated());
  EXPECT_EQ(map.bucket_count(), buckets);
}

TEST_F(Guard, HoldsAgainstAnAdversaryWhoReadsEverySeed) {
  number_map map;
  seed_reader adversary;
  std::vector<std::uint64_t> keys;
  for (std::uint64_t i = 0; i < 6'000; ++i) {
    keys.push_back(adversary.next_key(map));
    ASSERT_EQ(map.try_emplace(keys.back(), i).first->first, keys.back());
    if (i % 20 == 0) {
      expect_bounded(map);
      ASSERT_EQ(map.bucket_count(), buckets_needed(map));
    }
  }
  EXPECT_TRUE(map.escalated());
  EXPECT_GT(map.rekey_count(), keys.size() / path_slots);
  ASSERT_EQ(map.size(), keys.size());
  for (std::uint64_t i = 0; i < keys.size(); ++i) {
    ASSERT_EQ(map.at(keys[i]), i);
  }
}

TEST_F(Guard, EndsAMissAtTheBoundEvenWhenEveryGroupIsMarked) {
  detail::slot_array<int, detail::native_matcher> array(std::allocator<int>(), 256);
  constexpr std::uint64_t hash = 0;
  for (std::size_t group = 0; group < array.group_count(); ++group) {
    array.group(group).tags.fill(detail::tag_byte(hash).tag());
  }
  array.set_all_marks(0xFF);
  std::size_t compared = 0;
  EXPECT_FALSE(array.find(array.home_of(hash), detail::tag_byte(hash), bound,
                          [&compared](int* /*slot*/) { return ++compared == 0; }));
  EXPECT_EQ(compared, path_slots);
  array.release(std::allocator<int>());
}

TEST_F(Guard, MarksDoNotPileUpUnderChurnAtTheHighestLoad) {
  constexpr std::uint64_t size = 3'360;
  constexpr std::uint64_t rounds = 60;
  watched_map map;
  for (std::uint64_t key = 0; key < size; ++key) {
    map[{key}];
  }
  ASSERT_EQ(map.load_factor(), map.max_load_factor());
  watched_key::hashings = 0;
  for (std::uint64_t key = 0; key < rounds * size; ++key) {
    ASSERT_EQ(map.erase({key}), 1U);
    map[{key + size}];
  }
  EXPECT_LT(watched_key::hashings, 5 * rounds * size);  // Two are the erase's and the insert's own.
  EXPECT_LT(map.statistics().mean_miss, 6);             // With every mark left set it would be the bound.
  EXPECT_EQ(map.load_factor(), map.max_load_factor());
  EXPECT_EQ(map.rekey_count(), 0U);
}

TEST_F(Guard, KeysInIterationOrderAreOrdinaryKeys) {
  number_map map;
  for (std::uint64_t key = 0; key < 70'000; ++key) {
    map[key];
  }
  const std::vector<std::pair<std::uint64_t, std::uint64_t>> in_order(map.begin(), map.end());
  const auto first_hash = map.hash_function();
  const auto expect_calm_refill = [&](number_map& target) {
    target.insert(in_order.begin(), in_order.end());
    EXPECT_NE(target.hash_function()(0), first_hash(0));
    EXPECT_EQ(target.rekey_count(), 0U);
  };
  number_map copy = map;
  expect_calm_refill(copy);
  number_map taken = std::move(map);
  expect_calm_refill(map);  // NOLINT(bugprone-use-after-move): a moved-from table is empty and usable.
  taken.clear();
  taken.rehash(0);
  expect_calm_refill(taken);
}

TEST_F(Guard, LeavesOrdinaryKeysAlone) {
  for (const auto key_of : {random_key, consecutive_key, strided_key}) {
    for (std::uint64_t table = 0; table < 80; ++table) {
      number_map map;
      for (std::uint64_t index = 0; index < 3'360; ++index) {
        map[key_of(table, index)];
      }
      ASSERT_EQ(map.rekey_count(), 0U);
      ASSERT_LT(map.statistics().mean_hit, 1.2);
    }
  }
}

/// The variance of the groups' loads ÷ their mean, which is 1 for a random function.
template <class Key>
double worst_unevenness(const std::vector<Key>& keys) {
  constexpr unsigned group_bits = 8;
  const auto mean = static_cast<double>(keys.size() >> group_bits);
  double worst = 0;
  for (int seed = 0; seed < 100; ++seed) {
    const detail::escalating_hash<Key> hash(scripted_source::stream, false);
    std::array<int, 1 << group_bits> loads{};
    for (const Key& key : keys) {
      ++loads[hash.of(key) >> (64 - group_bits)];
    }
    double squares = 0;
    for (const int load : loads) {
      squares += (load - mean) * (load - mean);
    }
    worst = std::max(worst, squares / static_cast<double>(keys.size()));
  }
  return worst;
}

// A linear hash is ten times as uneven under one of a hundred seeds.
TEST_F(Guard, SpreadsEvenlySpacedKeysAsARandomFunctionDoes) {
  std::vector<std::uint64_t> numbers(4'096);
  for (const unsigned shift : {0U, 16U, 32U, 44U, 52U}) {
    std::generate(numbers.begin(), numbers.end(), [shift, next = 0ULL]() mutable { return next++ << shift; });
    EXPECT_LT(worst_unevenness(numbers), 2) << shift;
  }
  std::vector<std::string> names(4'096);
  std::generate(names.begin(), names.end(),
                [next = 1'000]() mutable { return "customer-" + std::to_string(next++); });
  EXPECT_LT(worst_unevenness(names), 2);
}

TEST_F(Guard, AnIteratorSeesElementsThatCameOrWentAfterItWasMade) {
  number_map map{{1, 1}, {2, 2}, {3, 3}};
  const auto first = map.begin();
  map.erase(std::next(first));
  EXPECT_EQ(std::distance(first, map.end()), 2);
  map[4];
  map[5];
  EXPECT_EQ(std::distance(first, map.end()), 4);
}

TEST_F(Guard, KeepsKeysThatNoSeedSeparatesAndSaysSo) {
  constexpr std::uint64_t count = 2'000;
  watched_map map;
  for (std::uint64_t i = 0; i < count; ++i) {
    map[{7, i}] = 1;
    map[{i + 8, 0}] = 2;
  }
  EXPECT_EQ(map.size(), 2 * count);
  EXPECT_EQ(map.bucket_count(), buckets_needed(map));
  // It depends on the seeds, since a re-keying can succeed by luck while few keys are alike. 200 seeds gave
  // up to 21.
  EXPECT_LE(map.rekey_count(), 30U);
  EXPECT_GE(map.statistics().probe_limit, count / detail::group_slots);
  EXPECT_TRUE(watched_map(map) == map);
  for (std::uint64_t i = 0; i < count; ++i) {
    ASSERT_EQ(map.at({i + 8, 0}), 2);
    ASSERT_EQ(map.erase({7, i}), 1U);
  }
  map.rehash(0);
  expect_bounded(map);
}

TEST_F(Guard, KeepsAnyNumberOfNaNs) {
  replayed_map<double, int> map;
  for (int i = 0; i < 1'000; ++i) {
    ASSERT_TRUE(map.emplace(std::nan(""), i).second);
  }
  EXPECT_EQ(std::distance(map.begin(), map.end()), 1'000);
  EXPECT_FALSE(map.contains(std::nan("")));
}

TEST_F(Guard, NaNsCostWhatOtherKeysDo) {
  replayed_map<double, int> numbers;
  replayed_map<std::pair<std::string, float>, int> pairs;
  for (int i = 0; i < 20'000; ++i) {
    numbers[std::nan("")];
    numbers[i];
    numbers.erase(i / 2);
    pairs[{"a", std::nanf("")}];
  }
  EXPECT_EQ(numbers.size(), 30'000U);
  EXPECT_EQ(pairs.size(), 20'000U);
  EXPECT_EQ(numbers.rekey_count() + pairs.rekey_count(), 0U);
  expect_bounded(numbers);
  expect_bounded(pairs);
  EXPECT_LT(numbers.statistics().mean_hit, 1.2);
}

TEST_F(Guard, StaysWithSipHashAfterItsContentsAreMovedAway) {
  number_map map;
  seed_reader adversary;
  const auto force_rekeyings = [&](std::size_t count) {
    while (map.rekey_count() < count) {
      map[adversary.next_key(map)];
    }
  };
  force_rekeyings(2);
  const number_map taken = std::move(map);
  force_rekeyings(1);
  EXPECT_TRUE(map.escalated());  // NOLINT(bugprone-use-after-move): a moved-from table is empty and usable.
}

/// Counts the groups that a table reads.
struct counting_matcher {
  static inline std::size_t reads = 0;

  static unsigned match(const detail::control_group& group, std::uint32_t pattern) {
    ++reads;
    return detail::native_matcher::match(group, pattern);
  }
};

TEST_F(Guard, StepsToTheNextElementWithoutScanningASparseTable) {
  replayed_map<std::uint64_t, int, counting_matcher> map;
  map.reserve(1'000'000);
  counting_matcher::reads = 0;
  constexpr std::uint64_t rounds = 1'000;
  for (std::uint64_t key = 0; key < rounds; ++key) {
    map[key];
    map[~key];
    const auto [first, last] = map.equal_range(key);
    ASSERT_EQ(std::distance(first, last), 1);
    map.erase(map.find(key));
    ASSERT_EQ(map.erase(map.begin()), map.end());
  }
  decltype(map) target;
  map[1];
  target.merge(map);
  EXPECT_LT(counting_matcher::reads, 30 * rounds);
}

TEST(OccupancyIndex, SkipsEmptyGroupsWithoutReadingThem) {
  constexpr std::size_t groups = 1 << 18;  // Three levels.
  std::vector<detail::control_group> memory(groups + detail::occupancy_index::bytes_for(groups) / 16);
  const detail::occupancy_index index(&memory[groups]);
  index.reset(groups);
  memory[groups / 2].tags[0] = 2;  // Never noted, so only a scan would find it.
  for (const std::size_t taken : {9U, 513U, 40'000U, 262'143U}) {
    memory[taken].tags[3] = 2;
    index.note_taken(taken);
    EXPECT_EQ(index.empty_groups_from(memory.data()), taken);
    memory[taken].tags[3] = detail::free_tag;
    index.note_emptied(&memory[taken]);
    EXPECT_EQ(index.empty_groups_from(memory.data()), groups);
  }
}

TEST_F(Guard, RekeysWhenShrinkingWouldBreakTheBound) {
  // The adversary knows even the secret that the shrink will draw.
  number_map map;
  map.reserve(50'000);
  const replay_source future = scripted_source::stream;
  const number_map oracle(1'000);
  seed_reader adversary;
  while (map.size() < 500) {
    map[adversary.next_key(oracle)];
  }
  scripted_source::stream = future;
  map.rehash(1'000);
  EXPECT_EQ(map.rekey_count(), 1U);
  EXPECT_EQ(map.size(), 500U);
  expect_bounded(map);
}

}  // namespace
}  // namespace hashflood::test
