#include <set>

#include <gtest/gtest.h>

#include <hashflood/detail/check/recipes.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/fixed_hash.hpp>

namespace hashflood::detail {
namespace {

std::size_t distinct_values(const char* hash, std::uint64_t seed, const key_list& keys) {
  const auto values = hash_all(*make_hash(hash, {.start = seed}), keys);
  return std::set(values.begin(), values.end()).size();
}

TEST(Utf8Differentials, CollideUnderEverySeedWhileTheirControlsDoNot) {
  const key_schema schema{.form = key_form::string, .rules = {.alphabet = "bytes", .prefix = "id="}};
  const key_recipes recipes = utf8_differential_recipes(schema, experiment_seed{1});
  const std::array hashes{"murmur3-32", "murmur2-32", "libstdc++-string"};
  ASSERT_EQ(recipes.size(), hashes.size());
  for (std::size_t i = 0; i < hashes.size(); ++i) {
    const key_list keys = allowed_keys(schema, recipes[i].make(500));
    ASSERT_EQ(key_count(keys), 500U);
    for (const std::string& key : std::get<string_keys>(keys)) {
      EXPECT_EQ(printable(key), key);
    }
    for (const std::uint64_t seed : {0U, 0x432A9843U, 0xFFFFFFFFU}) {
      EXPECT_EQ(distinct_values(hashes.at(i), seed, keys), 1U) << hashes.at(i);
      EXPECT_EQ(distinct_values(hashes.at(i), seed, recipes[i].control(500)), 500U) << hashes.at(i);
    }
  }
}

}  // namespace
}  // namespace hashflood::detail
