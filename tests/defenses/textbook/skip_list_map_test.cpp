#include <cmath>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <hashflood/detail/uniform.hpp>
#include <hashflood/skip_list_map.hpp>

namespace hashflood {
namespace {

using testing::ElementsAre;
using testing::Pair;

using replayed_list = skip_list_map<std::uint64_t, std::uint64_t, std::less<>, replay_source>;
using model_map = std::map<std::uint64_t, std::uint64_t>;

static_assert(std::bidirectional_iterator<replayed_list::iterator>);
static_assert(std::bidirectional_iterator<replayed_list::const_iterator>);
static_assert(!std::convertible_to<replayed_list::const_iterator, replayed_list::iterator>);

replayed_list list_of(std::uint64_t count, std::uint64_t seed) {
  replayed_list list{replay_source(experiment_seed{seed})};
  for (std::uint64_t key = 0; key < count; ++key) {
    list[key] = key;
  }
  return list;
}

double mean_visits(const replayed_list& list) {
  double visits = 0;
  for (const auto& entry : list) {
    EXPECT_EQ(&*list.find(entry.first, [&] { ++visits; }), &entry);
  }
  return visits / static_cast<double>(list.size());
}

/// Applies one operation, and gives what it returned and the entry that it pointed to.
template <class Map>
std::array<std::uint64_t, 3> apply_to(Map& map, std::uint64_t operation, std::uint64_t key,
                                      std::uint64_t value) {
  const auto outcome = [&](std::pair<typename Map::iterator, bool> result) -> std::array<std::uint64_t, 3> {
    if (result.first == map.end()) {
      return {2, 0, 0};
    }
    return {result.second, result.first->first, result.first->second};
  };
  const auto from = map.lower_bound(key);
  switch (operation) {
    case 0:
      return outcome(map.insert({key, value}));
    case 1:
      return outcome(map.insert_or_assign(key, value));
    case 2:
      return outcome(map.emplace(key, value));
    case 3:
      return {map[key] += value, 0, 0};
    case 4:
      return {map.erase(key), map.count(key + 1), map.contains(key + 2)};
    case 5:
      return outcome({from == map.end() ? from : map.erase(from), false});
    case 6:
      return outcome({map.erase(from, map.upper_bound(key + 2)), false});
    case 7:
      return outcome({from == map.begin() ? from : std::prev(from), false});
    default:
      return outcome({map.find(key), false});
  }
}

TEST(SkipListMap, AgreesWithStdMapOnRandomOperations) {
  for (const std::uint64_t key_range : {4U, 64U, 2'000U}) {
    replay_source random(experiment_seed{key_range});
    replayed_list list = list_of(0, 1);
    model_map model;
    for (std::uint64_t step = 0; step < 40'000; ++step) {
      const std::uint64_t operation = detail::uniform_below(random, 9);
      const std::uint64_t key = detail::uniform_below(random, key_range);
      ASSERT_EQ(apply_to(list, operation, key, step), apply_to(model, operation, key, step)) << step;
      ASSERT_EQ(list.size(), model.size());
    }
    EXPECT_TRUE(std::equal(list.begin(), list.end(), model.begin(), model.end()));
    EXPECT_TRUE(std::equal(list.rbegin(), list.rend(), model.rbegin(), model.rend()));
  }
}

TEST(SkipListMap, SearchesInLogarithmicTimeOnSortedKeys) {
  const replayed_list list = list_of(1 << 14, 3);
  EXPECT_GT(mean_visits(list), 14);
  EXPECT_LT(mean_visits(list), 2 * 14);
}

TEST(SkipListMap, HeightFallsWhenTheTallNodesLeave) {
  replayed_list list = list_of(1'000, 5);
  EXPECT_GE(list.height(), 8U);
  replay_source known(experiment_seed{5});
  for (std::uint64_t key = 0; key < 1'000; ++key) {
    if (detail::skip_list_height(known) > 1) {
      list.erase(key);
    }
  }
  EXPECT_EQ(list.height(), 1U);
  EXPECT_EQ(mean_visits(list), static_cast<double>(list.size() + 1) / 2);
  list.erase(list.begin(), list.end());
  EXPECT_EQ(list.height(), 0U);
}

TEST(SkipListMap, CapsTheHeightOfANode) {
  struct all_ones {
    static std::uint64_t next() { return ~std::uint64_t{0}; }
  };
  skip_list_map<int, int, std::less<>, all_ones> list{{2, 0}, {1, 0}, {3, 0}};
  EXPECT_EQ(list.height(), detail::skip_list_max_height);
  EXPECT_EQ(list.erase(2), 1U);
  EXPECT_THAT(list, ElementsAre(Pair(1, 0), Pair(3, 0)));
}

TEST(SkipListMap, CopiesMovesAndSwaps) {
  replayed_list first = list_of(100, 1);
  const auto kept = first.find(99U);
  replayed_list copy = list_of(3, 2);
  copy = first;
  EXPECT_EQ(copy, first);
  copy[7] = 0;
  EXPECT_NE(copy, first);

  replayed_list moved = std::move(first);
  EXPECT_EQ(std::next(kept), moved.end());
  first = list_of(0, 1);
  first.swap(moved);
  EXPECT_EQ(std::prev(first.end()), kept);
  EXPECT_EQ(moved.begin(), moved.end());
  first.clear();
  first[1] = 2;
  EXPECT_THAT(first, ElementsAre(Pair(1, 2)));
}

TEST(SkipListMap, TakesStringsMoveOnlyValuesAndAnOrder) {
  skip_list_map<std::string, std::unique_ptr<int>, std::greater<>> list;
  list.try_emplace("a", std::make_unique<int>(1));
  list["b"] = std::make_unique<int>(2);
  auto unused = std::make_unique<int>(3);
  EXPECT_FALSE(list.try_emplace("a", std::move(unused)).second);
  EXPECT_NE(unused, nullptr);  // NOLINT(bugprone-use-after-move): a failed try_emplace must not move.
  EXPECT_EQ(list.begin()->first, "b");
  EXPECT_EQ(*list.find(std::string_view("a"))->second, 1);
  EXPECT_THROW(list.at("c"), std::out_of_range);

  const skip_list_map<std::string, int> plain{{"x", 1}};
  EXPECT_EQ(plain.find("x")->second, plain.at("x"));
  EXPECT_EQ(plain.count("y"), 0U);
}

TEST(SkipListMap, IsUnchangedByAnInsertThatThrows) {
  struct alignas(64) picky {
    explicit picky(bool refuse) {
      if (refuse) {
        throw std::runtime_error("refused");
      }
    }
  };
  skip_list_map<std::uint64_t, picky> list;
  list.try_emplace(1, false);
  EXPECT_THROW(list.try_emplace(2, true), std::runtime_error);
  EXPECT_EQ(list.size(), 1U);
  EXPECT_FALSE(list.contains(2));
  EXPECT_EQ(reinterpret_cast<std::uintptr_t>(&list.at(1)) % 64, 0U);
}

}  // namespace
}  // namespace hashflood
