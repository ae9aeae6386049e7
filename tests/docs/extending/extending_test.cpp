#include <fstream>
#include <sstream>

#include <gmock/gmock.h>

#include <hashflood/checks.hpp>
#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/key_analysis.hpp>
#include <hashflood/detail/ordinary_keys.hpp>

#include "lab/analysis/analyzed.hpp"

namespace hashflood::detail {
namespace {

using testing::HasSubstr;

std::string page(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(HASHFLOOD_DOCS "/" + name).rdbuf();
  return text.str();
}

/// Tries only keys that are made without a look at the hash.
check_report check_blindly(std::uint64_t start) {
  const auto hash = make_hash("rotating", {.start = start});
  return check_flooding<std::string>(
      [&](const std::string& key) { return hash_all(*hash, string_keys{key}).front(); },
      check_options{.attacks = {{"known-hashes"}}, .key_folder = ".", .fresh_processes = false});
}

TEST(NewHash, IsTheOneInTheManual) {
  EXPECT_THAT(page("extending.md"),
              testing::AllOf(HasSubstr(page("examples/extending/rotating.cpp")), HasSubstr(NEW_ROW)));
}

TEST(NewHashUnsanitized, ReachesTheCheckWithNoOtherEdit) {
  const check_report report = check_blindly(0);
  EXPECT_EQ(report.result, outcome::floods) << report;
  EXPECT_THAT(report.text, HasSubstr("known-hashes (rotating)"));
  EXPECT_EQ(check_blindly(12345).result, outcome::resists);
}

TEST(NewHash, ReachesAnalyzeWithNoOtherEdit) {
  const auto hash = make_hash("rotating", {.buckets = 256});
  const auto verdict_on = [&](const key_list& keys) {
    const defense_entry& defense = find_named(defense_catalogue(), "seeded-hash", "defense");
    return analyze_keys(keys, *hash, defense, key_encoding::text, experiment_seed{1}).verdict;
  };
  EXPECT_EQ(verdict_on(craft_keys(*hash, {.count = 200}).keys), "flood");
  EXPECT_EQ(verdict_on(ordinary_strings(200, {}, experiment_seed{1})), "no flood");
  const string_keys crafted = std::get<string_keys>(craft_keys(*hash, {.count = 200}).keys);
  EXPECT_TRUE(
      analyzing::analyzed(crafted).summary.starts_with("These keys were made to collide under rotating"));
}

TEST(AttackTables, HoldEachRowOfTheCatalogue) {
  const std::string verdicts = page("verdicts.md");
  for (const attack_entry& attack : attacks_for(attack_use::check)) {
    EXPECT_THAT(verdicts, HasSubstr("\n| `" + std::string(attack.name) + "` | " + attack.summary + " | " +
                                    std::string(attack.for_subject->needs.description) + " |\n"))
        << attack.name;
  }
  const std::string others = page("attacks.md") + page("demonstrating.md");
  for (const attack_entry& attack : attacks_for(attack_use::run)) {
    EXPECT_THAT(others, HasSubstr("`" + std::string(attack.name) + "`")) << attack.name;
  }
}

}  // namespace
}  // namespace hashflood::detail
