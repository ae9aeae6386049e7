#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <tuple>

#include <hashflood/gtest.hpp>

struct endpoint {
  std::uint32_t address = 0;
  std::uint16_t port = 0;

  friend auto hashflood_fields(const endpoint& key) { return std::tie(key.address, key.port); }
  bool operator<(const endpoint& other) const { return hashflood_fields(*this) < hashflood_fields(other); }
};

TEST(Endpoints, ResistFlooding) { EXPECT_TRUE(hashflood::resists_flooding<std::set<endpoint>>()); }

TEST(Paths, ResistFlooding) {
  EXPECT_TRUE(hashflood::resists_flooding<std::set<std::filesystem::path>>(
      hashflood::key_builder{[](const std::string& name) { return std::filesystem::path("uploads") / name; }},
      hashflood::key_rules{.alphabet = "alnum", .max_length = 16}));
}
