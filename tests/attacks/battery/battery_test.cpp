#include <cmath>
#include <set>

#include <gtest/gtest.h>

#include <hashflood/detail/battery/battery.hpp>
#include <hashflood/detail/bits.hpp>

namespace hashflood::detail {
namespace {

constexpr experiment_seed battery_seed{3};

TEST(Battery, KeysAndControlsKeepToNarrowRules) {
  const key_domain space{
      key_form::string,
      64,
      {.alphabet = "alnum", .min_length = 14, .max_length = 40, .prefix = "id-", .suffix = "."}};
  const rule_filter filter(space.rules);
  std::size_t full_sets = 0;
  for (const battery_attack& attack : battery_for(space, battery_seed)) {
    for (const key_recipe& recipe : attack.recipes) {
      const key_list keys = allowed_keys(space, recipe.make(200));
      const std::optional<key_list> control = control_for(space, keys, battery_seed);
      ASSERT_TRUE(control) << attack.notes.name;
      EXPECT_EQ(control_signature(*control), control_signature(keys)) << attack.notes.name;
      for (const std::string& key : std::get<string_keys>(*control)) {
        ASSERT_TRUE(filter.accepts(key)) << key;
      }
      full_sets += key_count(keys) == 200 ? 1U : 0U;
    }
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

TEST(Battery, KeysCollideUnderEachPublishedCrc) {
  const std::vector<catalogued_crc> crcs{
      {"CRC-32K", 32, 0x741B8CD7, true, true, 0x2D3DD0AE},
      {"CRC-32/BZIP2", 32, 0x04C11DB7, false, true, 0xFC891918},
      {"CRC-64/XZ", 64, 0x42F0E1EBA9EA3693, true, true, 0x995DC9BBDF1939FA},
      {"CRC-64/ECMA-182", 64, 0x42F0E1EBA9EA3693, false, false, 0x6C40DF5F0B497347},
      {"CRC-64/ISO", 64, 0x1B, true, true, 0xB90956C775A41001},
      {"CRC-64/REDIS", 64, 0xAD93D23594C935A9, true, false, 0xE9C6D914C4B8D9CA},
      {"CRC-64/NVME", 64, 0xAD93D23594C93659, true, true, 0xAE8B14860A799888}};
  const key_recipes recipes = battery_for({.form = key_form::string}, battery_seed).back().recipes;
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

TEST(Battery, AttackNamesAreDistinct) {
  for (const key_form form : {key_form::string, key_form::signed_integer}) {
    std::set<std::string> names;
    for (const battery_attack& attack : battery_for({.form = form}, battery_seed)) {
      EXPECT_TRUE(names.insert(attack.notes.name).second) << attack.notes.name;
    }
  }
}

TEST(KeyDomain, EveryClassGivesDistinctKeysThatItAllows) {
  for (const key_domain& space :
       {key_domain{key_form::floating_point, 32}, key_domain{key_form::floating_point, 64},
        key_domain{key_form::signed_integer, 32}, key_domain{key_form::unsigned_integer, 128},
        key_domain{key_form::string, 64, {.alphabet = "hex", .prefix = "k"}}}) {
    for (const key_class& group : key_classes(space)) {
      replay_source source(battery_seed);
      key_list keys;
      draw_keys(space, group, 100, source, keys);
      EXPECT_EQ(allowed_keys(space, keys), keys) << group.name;
    }
  }
}

TEST(KeyDomain, LeavesOutFloatsThatAreNoKeysOfTheirOwn) {
  const key_domain space{key_form::floating_point, 64};
  const integer_keys given{space.float_pattern(NAN), space.float_pattern(0.0), space.float_pattern(-0.0),
                           space.float_pattern(1.5), space.float_pattern(1.5)};
  EXPECT_EQ(allowed_keys(space, given), key_list(integer_keys{given[3]}));
}

TEST(KeyDomain, LeavesOutTheIntegersThatTablesUseAsMarkers) {
  const integer_keys given{0, 1, 0x7FFFFFFF, 0x80000000, 0x80000001, 0xFFFFFFFD, 0xFFFFFFFE, 0xFFFFFFFF};
  EXPECT_EQ(allowed_keys({key_form::signed_integer, 32}, given),
            key_list(integer_keys{1, 0x80000001, 0xFFFFFFFD}));
}

}  // namespace
}  // namespace hashflood::detail
