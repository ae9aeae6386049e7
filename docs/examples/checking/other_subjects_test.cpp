#include <map>
#include <set>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include <hashflood/defenses.hpp>
#include <hashflood/gtest.hpp>

using symbol_table = std::set<std::string>;

TEST(SymbolTable, ResistsFlooding) {
  EXPECT_TRUE(hashflood::resists_flooding<std::string>(
      [] { return symbol_table(); }, [](symbol_table& table, const std::string& key) { table.insert(key); },
      [](symbol_table& table, const std::string& key) { return table.contains(key); },
      hashflood::key_rules{.alphabet = "alnum", .max_length = 32}));
}

TEST(Parser, ResistsFlooding) {
  EXPECT_TRUE(hashflood::resists_flooding<int>([](const std::vector<int>& keys) {
    const std::set<int> seen(keys.begin(), keys.end());
    return seen.size();
  }));
}

TEST(Hash, ResistsFlooding) {
  EXPECT_TRUE(hashflood::resists_flooding<int>([] { return hashflood::seeded_hash<int>(); }));
}

TEST(Index, ResistsFlooding) {
  const std::map<int, int> index;
  EXPECT_THAT(index, hashflood::ResistsFlooding(hashflood::check_budget{.keys = 2000}));
}
