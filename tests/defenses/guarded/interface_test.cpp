#include <atomic>
#include <iterator>
#include <memory>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <hashflood/guarded_map.hpp>
#include <hashflood/guarded_set.hpp>

namespace hashflood {
namespace {

using testing::Pair;
using testing::UnorderedElementsAre;
using name_map = guarded_map<std::string, std::string>;

static_assert(std::ranges::forward_range<name_map> && std::ranges::forward_range<const guarded_set<int>>);
static_assert(std::is_nothrow_move_constructible_v<name_map> && std::is_nothrow_move_assignable_v<name_map>);
static_assert(std::is_nothrow_swappable_v<name_map>);
static_assert(std::convertible_to<name_map::iterator, name_map::const_iterator>);
static_assert(!std::convertible_to<name_map::const_iterator, name_map::iterator>);
static_assert(std::same_as<std::iter_reference_t<guarded_set<int>::iterator>, const int&>);

TEST(GuardedMap, WorksWhileEmptyAndUnallocated) {
  name_map map;
  EXPECT_EQ(map.begin(), map.end());
  EXPECT_EQ(map.erase("a"), 0U);
  EXPECT_EQ(map.equal_range("a").second, map.end());
  EXPECT_THROW(map.at("a"), std::out_of_range);
  map.clear();
  map.rehash(0);
  EXPECT_EQ(map.bucket_count(), 0U);
  EXPECT_EQ(map.load_factor(), 0);
  EXPECT_EQ(map.statistics().longest_hit, 0U);
  EXPECT_NE(map.hash_function()("a"), name_map().hash_function()("a"));
}

TEST(GuardedMap, InsertsInEveryFamiliarWay) {
  name_map map{{"a", "1"}, {"a", "ignored"}};
  const name_map::value_type element("b", "2");
  EXPECT_TRUE(map.insert(element).second);
  EXPECT_FALSE(map.insert(std::pair("b", "ignored")).second);
  map.insert({{"c", "3"}, {"d", "4"}});
  EXPECT_EQ(map.insert(map.end(), {"e", "5"})->second, "5");
  EXPECT_EQ(map.emplace_hint(map.begin(), "f", "6")->second, "6");
  EXPECT_EQ(map.try_emplace(map.end(), std::string_view("g"), 2U, '7')->second, "77");
  EXPECT_EQ(map.insert_or_assign(map.end(), "g", "7")->second, "7");
  *std::inserter(map, map.end()) = {"h", "8"};
  map[std::string_view("i")] = "9";
  EXPECT_THAT(map, UnorderedElementsAre(Pair("a", "1"), Pair("b", "2"), Pair("c", "3"), Pair("d", "4"),
                                        Pair("e", "5"), Pair("f", "6"), Pair("g", "7"), Pair("h", "8"),
                                        Pair("i", "9")));
  map = {{"z", "26"}};
  EXPECT_THAT(map, UnorderedElementsAre(Pair("z", "26")));
}

TEST(GuardedMap, ComparesSwapsAndMergesAcrossSeeds) {
  name_map left{{"a", "1"}, {"b", "2"}};
  name_map right{{"b", "other"}, {"c", "3"}};
  EXPECT_TRUE((left == name_map{{"b", "2"}, {"a", "1"}}));
  EXPECT_TRUE((left != name_map{{"b", "2"}, {"a", "other"}}));
  const auto kept = left.find("a");
  swap(left, right);
  EXPECT_EQ(right.find("a"), kept);
  right.merge(left);
  right.merge(right);
  EXPECT_THAT(right, UnorderedElementsAre(Pair("a", "1"), Pair("b", "2"), Pair("c", "3")));
  EXPECT_THAT(left, UnorderedElementsAre(Pair("b", "other")));
  EXPECT_EQ(erase_if(right, [](const auto& element) { return element.first < "c"; }), 2U);
  EXPECT_EQ(right.erase(right.begin(), right.end()), right.end());
  EXPECT_TRUE(right.empty());
}

TEST(GuardedMap, TakesArgumentsThatReferToItsOwnElements) {
  const std::string first(40, 'x');
  name_map map{{first, first + "y"}};
  std::string last = first;
  for (int i = 0; i < 200; ++i) {
    const std::string& next = map.at(last);
    last = next;
    map.try_emplace(next, next).first->second += "y";
  }
  EXPECT_EQ(map.size(), 201U);
  EXPECT_EQ(map.at(last), first + std::string(201, 'y'));
}

TEST(GuardedMap, HoldsMoveOnlyKeysAndValues) {
  guarded_map<std::unique_ptr<int>, std::unique_ptr<int>> map;
  for (int i = 0; i < 100; ++i) {
    map.insert({std::make_unique<int>(i), std::make_unique<int>(-i)});
    map[std::make_unique<int>(i)] = std::make_unique<int>(-i);
  }
  const auto moved = std::move(map);
  EXPECT_EQ(std::ranges::count_if(moved, [&](const auto& e) { return *e.first == -*moved.at(e.first); }),
            200);

  map.try_emplace(nullptr);  // NOLINT(bugprone-use-after-move): a moved-from table is empty and usable.
  auto spare = std::make_unique<int>(1);
  EXPECT_FALSE(map.try_emplace(nullptr, std::move(spare)).second);
  EXPECT_NE(spare, nullptr);  // NOLINT(bugprone-use-after-move): that it was not moved is the test.
}

TEST(GuardedMap, HoldsValuesThatCannotMoveOrAreOveraligned) {
  struct alignas(64) line {
    int value = 0;
  };
  guarded_map<std::uint64_t, std::atomic<int>> counters;
  guarded_map<std::uint64_t, line> lines;
  for (int i = 0; i < 300; ++i) {
    ++counters[i % 100];
    ASSERT_EQ(reinterpret_cast<std::uintptr_t>(&lines[i]) % 64, 0U);
  }
  EXPECT_EQ(counters.at(99), 3);
}

TEST(GuardedMap, GrowsIntoArraysLargeEnoughToPrefault) {
  guarded_map<int, std::array<int, 63>> map;
  for (int key = 0; key < 20'000; ++key) {
    map[key].back() = key;
  }
  EXPECT_EQ(std::ranges::count_if(map, [&](const auto& e) { return map.at(e.first).back() == e.first; }),
            20'000);
}

TEST(GuardedSet, LooksUpWithoutMakingAKey) {
  const guarded_set<std::vector<int>> lists{{1, 2}, {}};
  const std::array items{1, 2};
  EXPECT_TRUE(lists.contains(std::span(items)));
  EXPECT_FALSE(lists.contains(std::span(items).first(1)));

  guarded_set<std::pair<std::string, int>> pairs{{"a", 1}};
  EXPECT_EQ(pairs.count(std::pair(std::string_view("a"), 1)), 1U);
  EXPECT_EQ(pairs.erase({"a", 1}), 1U);
}

TEST(GuardedSet, ConvertsNumbersBeforeItComparesThem) {
  guarded_set<std::pair<float, float>> points;
  EXPECT_TRUE(points.insert(std::pair(0.1, 0.2)).second);
  EXPECT_FALSE(points.emplace(std::pair(0.1, 0.2)).second);
  EXPECT_TRUE(points.contains(std::pair(0.1, 0.2)));
}

TEST(GuardedSet, ReservesShrinksAndRefusesTheImpossible) {
  guarded_set<int> set{1, 2, 3};
  set.reserve(1'000);
  const int* first = &*set.find(1);
  for (int i = 0; i < 1'000; ++i) {
    set.insert(i);
  }
  EXPECT_EQ(&*set.find(1), first);
  EXPECT_EQ(hashflood::erase_if(set, [](int key) { return key > 2; }), 997U);
  set.rehash(0);
  EXPECT_EQ(set.bucket_count(), 15U);
  set.rehash(61);
  EXPECT_EQ(set.bucket_count(), 120U);
  EXPECT_THROW(set.reserve(set.max_size() + 1), std::length_error);
  EXPECT_THROW(set.rehash(~std::size_t{0}), std::length_error);
  EXPECT_THAT(set, UnorderedElementsAre(0, 1, 2));
}

TEST(GuardedSet, KeepsItsElementsInItsOwnMemoryResource) {
  using pooled_set = guarded_set<std::pmr::string, std::pmr::polymorphic_allocator<std::pmr::string>>;
  const std::string key(50, 'k');
  std::pmr::monotonic_buffer_resource lasting;
  pooled_set moved(&lasting);
  pooled_set copied(&lasting);
  {
    std::pmr::monotonic_buffer_resource brief;
    pooled_set source(&brief);
    source.emplace(key);
    copied = source;
    moved = std::move(source);
  }
  for (const pooled_set* set : {&moved, &copied}) {
    ASSERT_TRUE(set->contains(key));
    EXPECT_EQ(set->begin()->get_allocator().resource(), &lasting);
  }
}

}  // namespace
}  // namespace hashflood
