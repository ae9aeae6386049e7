#include <cstdint>
#include <unordered_set>

#include <hashflood/defenses.hpp>
#include <hashflood/gtest.hpp>

TEST(Consumer, TellsASoundTableFromAFloodableOne) {
  using sound = std::unordered_set<std::uint64_t, hashflood::seeded_hash<std::uint64_t>>;
  EXPECT_TRUE(hashflood::resists_flooding<sound>());
  const testing::AssertionResult plain = hashflood::resists_flooding<std::unordered_set<std::uint64_t>>();
  EXPECT_FALSE(plain);
  EXPECT_NE(std::string(plain.message()).find("floods"), std::string::npos) << plain.message();
}
