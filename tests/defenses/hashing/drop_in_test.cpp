#include <string>
#include <string_view>
#include <unordered_map>

#include <gtest/gtest.h>
#if HASHFLOOD_HAVE_ABSEIL
#include <absl/container/flat_hash_map.h>
#endif
#if HASHFLOOD_HAVE_BOOST
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/version.hpp>
#endif

#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>

namespace hashflood {
namespace {

template <class Map>
Map numbered(int first, int last) {
  Map map;
  for (int number = first; number < last; ++number) {
    map[std::to_string(number)] = number;
  }
  return map;
}

/// Each map has its own seed, so any hash value carried from one to another shows here.
template <class Map>
void expect_drop_in() {
  Map map = numbered<Map>(0, 200);
  EXPECT_TRUE(map == numbered<Map>(0, 200));
  EXPECT_TRUE(map.contains(std::string_view("17")));
  EXPECT_FALSE(map.contains("200"));

  Map other = numbered<Map>(100, 300);
  map.merge(other);
  EXPECT_TRUE(map == numbered<Map>(0, 300));
  map.swap(other);
  EXPECT_TRUE(numbered<Map>(100, 200) == map);
  map = other;
  EXPECT_TRUE(numbered<Map>(0, 300) == map);
}

TEST(DropIn, StandardMap) {
  expect_drop_in<std::unordered_map<std::string, int, seeded_hash<std::string>, std::equal_to<>>>();
  expect_drop_in<std::unordered_map<std::string, int, sip_hash<std::string>, std::equal_to<>>>();
}

TEST(DropIn, AbseilMap) {
#if HASHFLOOD_HAVE_ABSEIL
  expect_drop_in<absl::flat_hash_map<std::string, int, seeded_hash<std::string>, std::equal_to<>>>();
#else
  GTEST_SKIP() << "Abseil is not installed";
#endif
}

TEST(DropIn, BoostMap) {
#if HASHFLOOD_HAVE_BOOST
#if BOOST_VERSION >= 108900
  using boost::hash_is_avalanching;
#else
  using boost::unordered::hash_is_avalanching;
#endif
  static_assert(hash_is_avalanching<seeded_hash<int>>::value);
  static_assert(hash_is_avalanching<sip_hash<int>>::value);
  expect_drop_in<boost::unordered_flat_map<std::string, int, seeded_hash<std::string>, std::equal_to<>>>();
#else
  GTEST_SKIP() << "Boost 1.81 is not installed";
#endif
}

}  // namespace
}  // namespace hashflood
