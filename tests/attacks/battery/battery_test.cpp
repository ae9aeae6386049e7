#include <cmath>
#include <set>

#include <gtest/gtest.h>

#include <hashflood/detail/battery/battery.hpp>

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
