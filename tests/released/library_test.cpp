// Code that compiled against release 0.1.0. Structs are filled by position, so new members must go last.
#include <cstdlib>
#include <sstream>

#include <gmock/gmock.h>

#include <hashflood/craft.hpp>
#include <hashflood/gtest.hpp>

#include "support/scratch_folder.hpp"

namespace hashflood::test {
namespace {

using testing::ElementsAre;

TEST(ReleasedLibrary, CraftsKeysForAHash) {
  const hash_parameters parameters{64, 131, 32, 7, std::nullopt, std::nullopt, key_kind::string};
  const std::unique_ptr<fixed_hash> hash = make_hash("polynomial", parameters);
  const key_rules rules{std::nullopt, "alnum", 4, 80, "<", ">"};
  const craft_request request{8, rules, "equivalent-blocks", 5, experiment_seed{2}, 1, {}, 1'000'000};
  const auto [attack, keys] = craft_keys(*hash, request);
  EXPECT_EQ(attack, "equivalent-blocks");
  EXPECT_EQ(kind_of(keys), hash->kind());
  EXPECT_EQ(hash_all(*hash, keys), std::vector<std::uint64_t>(8, 5));

  std::size_t streamed = 0;
  EXPECT_EQ(stream_keys(*hash, request, [&](const key_list& batch) { streamed += key_count(batch); }),
            attack);
  EXPECT_EQ(streamed, 8U);
  EXPECT_EQ(alphabet_of("digits"), "0123456789");
}

TEST(ReleasedLibrary, NamesItsOutcomes) {
  std::ostringstream names;
  for (int number = 0; number < 6; ++number) {
    names << static_cast<outcome>(number) << ';';
  }
  EXPECT_EQ(names.str(), "resists;floods;refused cleanly;crashed;out of memory;could not measure;");

  const check_report report{outcome::refused_cleanly, "text", {"tried"}, "attack", "hit", 1, 2, 3, 4, "file"};
  EXPECT_TRUE(report.passed() && static_cast<bool>(report));
  EXPECT_EQ(std::tie(report.attack, report.workload, report.key_file), std::tuple("attack", "hit", "file"));
  EXPECT_EQ(std::tie(report.keys, report.cost, report.control_cost, report.exponent),
            std::tuple(1U, 2, 3, 4));
}

/// A hash alone needs no meter.
template <class Key>
check_report check_a_poor_hash(std::optional<std::vector<std::string>> attacks, const std::string& folder) {
  return check_flooding<Key>([](const Key& key) { return std::hash<Key>()(key); },
                             check_budget{256, 1'000'000'000, std::chrono::minutes(5), std::size_t{64} << 20},
                             work_counter{},
                             check_options{experiment_seed{1}, std::move(attacks), folder, false});
}

TEST(ReleasedLibrary, KnowsEveryAttackOfTheCheck) {
  const scratch_folder folder;
  const std::vector<std::string> on_any_key{
      "ordinary-keys",  "iteration-order",    "deletion-markers", "key-classes",   "bucket-multiples",
      "hash-structure", "learned-collisions", "probe-path",       "forced-growth", "weak-pairs"};
  std::vector<std::string> on_numbers{"strides", "equal-halves", "multiples", "mixer-preimages",
                                      "crc-kernels"};
  std::vector<std::string> on_strings{"skipped-bytes",
                                      "numeric-strings",
                                      "padding",
                                      "rearranged-keys",
                                      "blocks-31",
                                      "blocks-33",
                                      "blocks-37",
                                      "blocks-131",
                                      "blocks-65599",
                                      "blocks-common",
                                      "thue-morse-32",
                                      "thue-morse-64",
                                      "crc32-kernel",
                                      "crc32c-kernel",
                                      "murmur2-32-differential",
                                      "murmur2-64-differential",
                                      "murmur3-32-differential",
                                      "xxh32-differential",
                                      "known-hashes",
                                      "other-crc-kernels"};
  on_numbers.insert(on_numbers.end(), on_any_key.begin(), on_any_key.end());
  on_strings.insert(on_strings.end(), on_any_key.begin(), on_any_key.end());
  EXPECT_EQ(check_a_poor_hash<std::uint64_t>(on_numbers, folder.path()).result, outcome::floods);
  EXPECT_EQ(check_a_poor_hash<std::string>(on_strings, folder.path()).result, outcome::floods);
  EXPECT_THROW(check_a_poor_hash<std::uint64_t>({{"no-such-attack"}}, folder.path()), input_error);
}

TEST(ReleasedLibrary, ReadsItsEnvironmentVariables) {
  const scratch_folder folder;
  setenv("HASHFLOOD_ATTACK", "strides", 1);
  const check_report chosen = check_a_poor_hash<std::uint64_t>(std::nullopt, folder.path());
  unsetenv("HASHFLOOD_ATTACK");
  EXPECT_THAT(chosen.tried, ElementsAre("strides"));

  setenv("HASHFLOOD_REPLAY", chosen.key_file.c_str(), 1);
  const check_report replayed = check_a_poor_hash<std::uint64_t>(std::nullopt, folder.path());
  unsetenv("HASHFLOOD_REPLAY");
  EXPECT_THAT(replayed.tried, ElementsAre("replay"));
  EXPECT_EQ(replayed.result, outcome::floods);
}

}  // namespace
}  // namespace hashflood::test
