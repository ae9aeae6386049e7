// The defenses under the project's own check, called as a user would call it.
#include <cstdint>
#include <string>
#include <unordered_set>

#include <gtest/gtest.h>
#if HASHFLOOD_HAVE_BOOST
#include <boost/unordered/unordered_flat_set.hpp>
#endif

#include <hashflood/defenses.hpp>
#include <hashflood/gtest.hpp>

namespace hashflood {
namespace {

template <class Key, template <class> class Hasher>
using standard_set = std::unordered_set<Key, Hasher<Key>>;

TEST(DefensesResistUnsanitized, UnlikeTheDefaultHasher) {
  EXPECT_FALSE(resists_flooding<std::unordered_set<std::uint64_t>>());
}

TEST(DefensesResistUnsanitized, SeededHash) {
  EXPECT_TRUE((resists_flooding<standard_set<std::uint64_t, seeded_hash>>()));
  EXPECT_TRUE((resists_flooding<standard_set<std::string, seeded_hash>>()));
}

TEST(DefensesResistUnsanitized, SipHash) {
  EXPECT_TRUE((resists_flooding<standard_set<std::string, sip_hash>>()));
}

TEST(DefensesResistUnsanitized, SeededHashInAFlatTable) {
#if HASHFLOOD_HAVE_BOOST
  EXPECT_TRUE((resists_flooding<boost::unordered_flat_set<std::uint64_t, seeded_hash<std::uint64_t>>>()));
#else
  GTEST_SKIP() << "Boost 1.81 is not installed";
#endif
}

TEST(DefensesResistUnsanitized, GuardedTables) {
  EXPECT_TRUE((resists_flooding<guarded_map<std::uint64_t, int>>()));
  EXPECT_TRUE((resists_flooding<guarded_map<std::string, int>>()));
  EXPECT_TRUE(resists_flooding<guarded_set<double>>());
}

}  // namespace
}  // namespace hashflood
