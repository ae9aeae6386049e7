#include <cmath>
#include <set>

#include <gtest/gtest.h>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/bits.hpp>

namespace hashflood::detail {
namespace {

constexpr experiment_seed recipe_seed{3};

key_recipes string_recipes(const key_schema& schema) {
  key_recipes all;
  for (recipe_maker* make :
       {window_recipes, numeric_string_recipes, padding_recipes, rearrangement_recipes,
        +[](const key_schema& keys, experiment_seed seed) { return known_hash_recipes(keys, seed); },
        crc_recipes}) {
    const key_recipes some = make(schema, recipe_seed);
    all.insert(all.end(), some.begin(), some.end());
  }
  for (const attack_entry& attack : attacks_for(attack_use::check)) {
    if (const blind_construction& craft = attack.for_subject->collides_under_every_seed) {
      all.push_back(recipe_of(std::string(attack.name), craft, schema, recipe_seed));
    }
  }
  return all;
}

TEST(Recipes, KeysAndControlsKeepToNarrowRules) {
  const key_schema schema{
      key_form::string,
      64,
      {.alphabet = "alnum", .min_length = 14, .max_length = 40, .prefix = "id-", .suffix = "."}};
  const rule_filter filter(schema.rules);
  std::size_t full_sets = 0;
  for (const key_recipe& recipe : string_recipes(schema)) {
    const key_list keys = allowed_keys(schema, recipe.make(200));
    const std::optional<key_list> control = control_for(schema, keys, recipe_seed);
    ASSERT_TRUE(control) << recipe.label;
    EXPECT_EQ(control_signature(*control), control_signature(keys)) << recipe.label;
    for (const std::string& key : std::get<string_keys>(*control)) {
      ASSERT_TRUE(filter.accepts(key)) << key;
    }
    full_sets += key_count(keys) == 200 ? 1U : 0U;
  }
  EXPECT_GE(full_sets, 20);
}

/// A CRC from its entry in the published catalogues, which give the generator with its high bit first.
struct catalogued_crc {
  std::string name;
  unsigned bits;
  std::uint64_t generator;
  bool reflected;
  bool inverted;  ///< At the start and at the end.
  std::uint64_t of_123456789;

  std::uint64_t operator()(std::string_view key) const {
    const std::uint64_t ones = inverted ? low_mask(bits) : 0;
    std::uint64_t state = ones;
    for (const char byte : key) {
      for (int bit = 0; bit < 8; ++bit) {
        const std::uint64_t in = static_cast<unsigned char>(byte) >> (reflected ? bit : 7 - bit);
        state = (state << 1 ^ ((state >> (bits - 1) ^ in) & 1) * generator) & low_mask(bits);
      }
    }
    std::uint64_t mirrored = 0;
    for (unsigned bit = 0; bit < bits; ++bit) {
      mirrored = mirrored << 1 | (state >> bit & 1);
    }
    return (reflected ? mirrored : state) ^ ones;
  }
};

TEST(Recipes, KeysCollideUnderEachPublishedCrc) {
  const std::vector<catalogued_crc> crcs{
      {"CRC-32K", 32, 0x741B8CD7, true, true, 0x2D3DD0AE},
      {"CRC-32/BZIP2", 32, 0x04C11DB7, false, true, 0xFC891918},
      {"CRC-64/XZ", 64, 0x42F0E1EBA9EA3693, true, true, 0x995DC9BBDF1939FA},
      {"CRC-64/ECMA-182", 64, 0x42F0E1EBA9EA3693, false, false, 0x6C40DF5F0B497347},
      {"CRC-64/ISO", 64, 0x1B, true, true, 0xB90956C775A41001},
      {"CRC-64/REDIS", 64, 0xAD93D23594C935A9, true, false, 0xE9C6D914C4B8D9CA},
      {"CRC-64/NVME", 64, 0xAD93D23594C93659, true, true, 0xAE8B14860A799888}};
  const key_recipes recipes = crc_recipes({.form = key_form::string}, recipe_seed);
  ASSERT_EQ(recipes.size(), crcs.size());
  for (std::size_t i = 0; i < crcs.size(); ++i) {
    EXPECT_EQ(recipes[i].label, crcs[i].name);
    EXPECT_EQ(crcs[i]("123456789"), crcs[i].of_123456789) << crcs[i].name;
    const auto keys = std::get<string_keys>(recipes[i].make(100));
    EXPECT_EQ(std::set(keys.begin(), keys.end()).size(), 100);
    for (const std::string& key : keys) {
      ASSERT_EQ(crcs[i](key), crcs[i](keys.front())) << crcs[i].name;
    }
  }
}

TEST(AttackCatalogue, NamesAreDistinct) {
  const std::vector<std::string> names = names_and_aliases(attack_catalogue());
  EXPECT_EQ(std::set(names.begin(), names.end()).size(), names.size());
  EXPECT_EQ(find_attack(attack_catalogue(), "forced-growth").name, "learned-collisions");
  EXPECT_THROW(find_attack(attacks_for(attack_use::generate), "strides"), input_error);
}

TEST(KeySchema, EveryClassGivesDistinctKeysThatItAllows) {
  for (const key_schema& schema :
       {key_schema{key_form::floating_point, 32}, key_schema{key_form::floating_point, 64},
        key_schema{key_form::signed_integer, 32}, key_schema{key_form::unsigned_integer, 128},
        key_schema{key_form::string, 64, {.alphabet = "hex", .prefix = "k"}}}) {
    for (const key_class& group : key_classes(schema)) {
      replay_source source(recipe_seed);
      key_list keys;
      draw_keys(schema, group, 100, source, keys);
      EXPECT_EQ(allowed_keys(schema, keys), keys) << group.name;
    }
  }
}

TEST(KeySchema, LeavesOutFloatsThatAreNoKeysOfTheirOwn) {
  const key_schema schema{key_form::floating_point, 64};
  const integer_keys given{schema.float_pattern(NAN), schema.float_pattern(0.0), schema.float_pattern(-0.0),
                           schema.float_pattern(1.5), schema.float_pattern(1.5)};
  EXPECT_EQ(allowed_keys(schema, given), key_list(integer_keys{given[3]}));
}

TEST(KeySchema, LeavesOutTheIntegersThatTablesUseAsMarkers) {
  const integer_keys given{0, 1, 0x7FFFFFFF, 0x80000000, 0x80000001, 0xFFFFFFFD, 0xFFFFFFFE, 0xFFFFFFFF};
  EXPECT_EQ(allowed_keys({key_form::signed_integer, 32}, given),
            key_list(integer_keys{1, 0x80000001, 0xFFFFFFFD}));
}

}  // namespace
}  // namespace hashflood::detail
