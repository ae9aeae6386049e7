// What a user can tell the check, and what a pass tells the user.
#include <filesystem>
#include <set>

#include <hashflood/detail/io/output_file.hpp>

#include "expectations.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;

text lower_case(text key) {
  std::transform(key.begin(), key.end(), key.begin(),
                 [](char byte) { return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte + 32) : byte; });
  return key;
}

TEST(Knowledge, AHasherComesWithItsEquality) {
  const auto make = [] {
    return [hash = sip_hash<text>()](const text& key) { return hash(lower_case(key)); };
  };
  const auto equal = [](const text& left, const text& right) {
    return lower_case(left) == lower_case(right);
  };
  EXPECT_EQ(check_flooding<text>(make, only({"rearranged-keys"})).result, outcome::floods);
  EXPECT_TRUE(check_flooding<text>(make, equal, only({"rearranged-keys"})));
  const auto times_31 = [](const text& key) { return polynomial(lower_case(key), 31, 0); };
  EXPECT_EQ(check_flooding<text>(times_31, equal,
                                 key_rules{.alphabet = "0123456789:;<=>?@[]^_`abcdefghijklmnopqrstuvwxyz"},
                                 only({"blocks-31"}))
                .result,
            outcome::floods);
}

TEST(Knowledge, ATableNeverErases) {
  struct append_only : std::set<u64> {
    static void erase(u64 /*key*/) { std::abort(); }
  };
  check_options options = only({"strides", "deletion-markers"});
  EXPECT_EQ(check_flooding<append_only>(options).result, outcome::crashed);
  options.never_erases = true;
  const check_report report = check_flooding<append_only>(options);
  EXPECT_TRUE(report) << report;
  EXPECT_THAT(report.not_tried, testing::Contains("deletion-markers (it needs erasing)"));
}

/// Fresh processes write it again while others read it, so it is replaced whole.
check_options with_key_file(const std::string& name, const std::string& lines) {
  check_options options = only({});
  std::filesystem::create_directories(options.key_folder);
  options.own_keys = options.key_folder + "/" + name;
  detail::write_file(options.own_keys, lines);
  return options;
}

TEST(Knowledge, JudgesAFileOfTheUsersKeys) {
  std::string lines;
  replay_source random(experiment_seed{1});
  for (u64 i = 1; i <= 3000; ++i) {
    lines += std::to_string(i <= 2000 ? random.next() : i * 0x1234567) + "\r\n";
  }
  const check_options options = with_key_file("partly-crafted.txt", lines);
  const check_report report =
      opaque<number_chains>(fixed<u64>([](u64 key) { return key % 0x1234567; }))(options);
  EXPECT_EQ(report.result, outcome::floods) << report;
  EXPECT_EQ(report.attack, "own-keys");
  EXPECT_THAT(opaque<number_chains>(sound<u64>)(options).tried, testing::ElementsAre("own-keys"));
}

TEST(Knowledge, RefusesABadKeyFile) {
  const auto error_for = [](const check_options& options) {
    try {
      return check_flooding<std::pair<int, text>>([](const std::pair<int, text>& key) { return key.first; },
                                                  options)
          .text;
    } catch (const input_error& error) {
      return std::string(error.what());
    }
  };
  EXPECT_THAT(error_for(with_key_file("few.txt", "-1\ta\n2\tb\n2\tb\n")), HasSubstr("2 distinct keys"));
  EXPECT_THAT(error_for(with_key_file("one-field.txt", "1\ta\n2\n")),
              HasSubstr("key 2: '2' does not have 2 fields"));
  EXPECT_THAT(error_for(with_key_file("too-wide.txt", "4294967296\ta\n")),
              HasSubstr("no integer of 32 bits"));
}

check_options requiring_defense() {
  check_options options = only({"strides"});
  options.require_defense = true;
  return options;
}

TEST(Basis, EachDefenseIsNamed) {
  const auto per_process = fixed<u64>([](u64 key) { return keyed_number(key, process_seed); });
  const check_options options = requiring_defense();
  EXPECT_TRUE(rests_on(opaque<number_slots>(sound<u64>)(options), pass_basis::seed_per_instance));
  EXPECT_TRUE(rests_on(opaque<number_chains>(per_process)(options), pass_basis::seed_per_process));
  EXPECT_TRUE(rests_on(standard<std::set<u64>>()(options), pass_basis::tree));
  EXPECT_TRUE(rests_on(opaque<number_chains>(fixed<u64>(unchanged),
                                             {.reaction = when_long::make_tree, .long_run = 8})(options),
                       pass_basis::tree));
  EXPECT_TRUE(rests_on(opaque<number_chains>(fixed<u64>(unchanged), {.reaction = when_long::refuse})(options),
                       pass_basis::cap));
}

TEST(Basis, AFixedHashThatNoAttackBrokeIsNoDefense) {
  const auto parser_with = [](const hasher_maker<u64>& hash, const check_options& options) {
    return check_flooding<u64>(
        [&](const std::vector<u64>& keys) {
          number_chains table(hash(), {});
          std::for_each(keys.begin(), keys.end(), [&](u64 key) { table.insert(key); });
        },
        options);
  };
  const auto constant_seed = fixed<u64>([](u64 key) { return keyed_number(key, 7); });
  EXPECT_TRUE(rests_on(parser_with(constant_seed, only({"strides"})), pass_basis::no_attack_worked));
  const check_report report = parser_with(constant_seed, requiring_defense());
  EXPECT_EQ(report.result, outcome::no_defense);
  EXPECT_FALSE(report);
  EXPECT_EQ(opaque<number_chains>(constant_seed)(requiring_defense()).result, outcome::no_defense);
  EXPECT_TRUE(rests_on(parser_with(sound<u64>, requiring_defense()), pass_basis::seed_per_instance));
}

TEST(Budget, ARunThatItCutsEarlyIsNoFlood) {
  for (const u64 steps : {60'000U, 200'000U, 1'000'000U}) {
    const check_report report = check_flooding(
        [] { return number_chains(unchanged, {.reaction = when_long::make_tree, .long_run = 100}); },
        check_budget{.keys = 256, .steps = steps}, only({"strides"}));
    EXPECT_NE(report.result, outcome::floods) << report;
  }
}

}  // namespace
}  // namespace hashflood::test
