#include <map>
#include <memory>
#include <string>
#include <string_view>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <hashflood/static_map.hpp>

namespace hashflood {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

using number_map = static_map<std::uint64_t, std::uint64_t>;
using number_entries = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

static_assert(std::forward_iterator<number_map::iterator>);
static_assert(std::forward_iterator<number_map::const_iterator>);

/// Keeps `Bits` bits of a sound hash.
template <unsigned Bits>
struct narrow_hash {
  std::uint64_t salt;
  static narrow_hash drawn_from(bit_source auto& source) { return {source.next()}; }
  std::uint64_t operator()(std::uint64_t key) const {
    return detail::splitmix_finalizer(key ^ salt) & detail::low_mask(Bits);
  }
};

number_entries strided_entries(std::uint64_t count, std::uint64_t stride) {
  number_entries entries;
  for (std::uint64_t i = 0; i < count; ++i) {
    entries.emplace_back(i * stride, i);
  }
  return entries;
}

TEST(StaticMap, AgreesWithStdMapWithinTwoReadsAndFourSlotsAKey) {
  replay_source random(experiment_seed{1});
  for (std::uint64_t round = 0; round < 300; ++round) {
    const std::uint64_t count = round < 290 ? 1 + round % 12 : 3'000;
    std::map<std::uint64_t, std::uint64_t> model;
    while (model.size() < count) {
      model.emplace(detail::uniform_below(random, 3 * count) << (round % 50), model.size());
    }
    const number_map map(model.begin(), model.end(), replay_source(experiment_seed{round}));
    ASSERT_EQ(map.size(), count);
    ASSERT_LT(map.slot_count(), 4 * count);
    ASSERT_EQ(decltype(model)(map.begin(), map.end()), model);
    for (std::uint64_t i = 0; i < 3 * count; ++i) {
      const std::uint64_t key = i << (round % 50);
      int reads = 0;
      const auto found = map.find(key, [&] { ++reads; });
      ASSERT_EQ(found != map.end(), model.contains(key));
      ASSERT_TRUE(found == map.end() ? reads == 1 || reads == 2 : reads == 2 && found->second == model[key]);
    }
  }
}

TEST(StaticMap, HoldsKeysThatAgreeModuloItsOwnPrime) {
  const number_map map(strided_entries(8, detail::mersenne_61));
  EXPECT_EQ(map.at(7 * detail::mersenne_61), 7U);
}

TEST(StaticMap, TheSameSeedGivesTheSameLayout) {
  const auto layout = [](std::uint64_t seed) {
    const number_map map(strided_entries(100, 1), replay_source(experiment_seed{seed}));
    return number_entries(map.begin(), map.end());
  };
  EXPECT_EQ(layout(1), layout(1));
  EXPECT_NE(layout(1), layout(2));
}

TEST(StaticMap, RefusesDuplicateKeys) {
  EXPECT_THAT(
      [] {
        number_map({{5, 0}, {6, 0}, {5, 1}});
      },
      ThrowsMessage<input_error>(HasSubstr("duplicate key in a static_map: entries 0 and 2")));
  EXPECT_THROW(number_map(strided_entries(200'000, 0)), input_error);
}

TEST(StaticMap, DrawsAgainWhenFingerprintsCollideAndGivesUpWhenTheyAlwaysDo) {
  const static_map<std::uint64_t, std::uint64_t, narrow_hash<10>> map(strided_entries(64, 1),
                                                                      replay_source(experiment_seed{1}));
  EXPECT_EQ(std::distance(map.begin(), map.end()), 64);
  using blind_map = static_map<std::uint64_t, std::uint64_t, narrow_hash<0>>;
  EXPECT_THAT([] { blind_map(strided_entries(2, 1)); }, ThrowsMessage<input_error>(HasSubstr("hash alike")));
}

TEST(StaticMap, CanBeEmptyCopiedAndMoved) {
  number_map map;
  EXPECT_FALSE(map.contains(0));
  EXPECT_EQ(map.begin(), map.end());
  EXPECT_EQ(map, number_map(number_entries{}));
  const number_map full{{1, 2}, {3, 4}};
  map = full;
  EXPECT_EQ(map, full);
  map.at(3) = 5;
  EXPECT_NE(map, full);
  const number_map moved = std::move(map);
  EXPECT_EQ(moved.at(3), 5U);
  EXPECT_THROW(moved.at(2), std::out_of_range);
}

TEST(StaticMap, TakesStringsAndMoveOnlyValues) {
  std::vector<std::pair<std::string, std::unique_ptr<std::size_t>>> entries;
  entries.reserve(300);
  for (std::size_t length = 0; length < 300; ++length) {
    entries.emplace_back(std::string(length, '\0'), std::make_unique<std::size_t>(length));
  }
  const static_map<std::string, std::unique_ptr<std::size_t>> map(std::move(entries));
  for (std::size_t length = 0; length < 300; ++length) {
    EXPECT_EQ(*map.at(std::string(length, '\0')), length);
  }
  EXPECT_TRUE(map.contains(std::string_view("\0\0", 2)));
  EXPECT_EQ(map.find("other"), map.end());
}

}  // namespace
}  // namespace hashflood
