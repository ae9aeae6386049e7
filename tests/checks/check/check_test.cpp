#include <filesystem>
#include <memory>
#include <numeric>
#include <unordered_set>

#include <gmock/gmock.h>
#include <unistd.h>

#include <hashflood/gtest.hpp>

#include "zoo/hashes.hpp"

namespace hashflood::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Check : public testing::Test {
 protected:
  static check_options only(std::vector<std::string> attacks) {
    return {.attacks = std::move(attacks), .key_folder = HASHFLOOD_KEY_FOLDER};
  }

  /// A sound table that calls `misbehave` with each key that it is given.
  template <class Misbehave, class... Settings>
  static check_report check_misbehaving(Misbehave misbehave, const Settings&... settings) {
    return check_flooding<u64>([] { return number_chains(sound<u64>(), {}); },
                               [=](number_chains& table, u64 key) {
                                 misbehave(key);
                                 table.insert(key);
                               },
                               [](number_chains& table, u64 key) { return table.contains(key); },
                               only({"strides"}), settings...);
  }

  static bool is_stride(u64 key) { return key == u64{100} << 32; }
};

/// Each fresh process draws its own. The test's process has a fixed one, so that a search in its forks
/// repeats.
const u64 seed_of_this_process = std::getenv("HASHFLOOD_HOST") != nullptr ? process_seed : 7;

const hasher_maker<u64> seed_per_process =
    fixed<u64>([](u64 key) { return keyed_number(key, seed_of_this_process); });

TEST_F(Check, AFailureReadsAsABugReport) {
  const check_report report = check_flooding<std::unordered_set<std::int32_t>>(only({"bucket-multiples"}));
  ASSERT_EQ(report.result, outcome::floods) << report;
  EXPECT_FALSE(report);
  EXPECT_EQ(report.attack, "bucket-multiples");
  EXPECT_GT(report.cost, 6 * report.control_cost);
  EXPECT_NEAR(report.exponent.value_or(0), 1, 0.3);
  EXPECT_GT(std::filesystem::file_size(report.key_file), report.keys);
  EXPECT_THAT(report.text, AllOf(HasSubstr("control"), HasSubstr("exponent:"), HasSubstr("cause:"),
                                 HasSubstr("remedy:"), HasSubstr("HASHFLOOD_REPLAY=" + report.key_file),
                                 HasSubstr("--gtest_filter=Check.AFailureReads")));
}

TEST_F(Check, APassListsWhatWasTriedAndClaimsNoProof) {
  const check_report report =
      opaque<number_chains>(sound<u64>)(only({"strides", "iteration-order", "deletion-markers"}));
  EXPECT_EQ(report.result, outcome::resists);
  EXPECT_THAT(report.tried, testing::ElementsAre("strides", "deletion-markers"));
  EXPECT_THAT(report.text, AllOf(HasSubstr("no proof"), HasSubstr("strides"), HasSubstr("basic blocks")));
  EXPECT_THAT(report, ResistsFlooding());
}

TEST_F(Check, ABoundedSlowdownPassesAndTheReportGivesItsSize) {
  const check_report report = opaque<number_chains>(
      fixed<u64>(unchanged), {.reaction = when_long::make_tree, .long_run = 64})(only({"strides"}));
  EXPECT_EQ(report.result, outcome::resists) << report;
  EXPECT_GT(report.bounded_slowdown.value_or(0), 4);
  EXPECT_THAT(report.text, HasSubstr("worst bounded slowdown"));
}

// Keys that differ only in 6 of the bits that are kept fall into 64 groups, which grow with n.
TEST_F(Check, GrowthInManySmallGroupsIsAFloodOnlyWhereChainsHaveNoBound) {
  const auto low_half = seeded<u64>([](u64 key, u64 seed) { return keyed_number(key & 0xFFFFFFFF, seed); });
  const check_options options = only({"strides", "mixer-preimages"});
  EXPECT_EQ(
      opaque<number_chains>(low_half, {.reaction = when_long::make_tree, .long_run = 100})(options).result,
      outcome::resists);
  EXPECT_EQ(opaque<number_chains>(low_half)(options).result, outcome::floods);
}

TEST_F(Check, KeysThatATableTakesForEqualAreNoRefusal) {
  const auto without_low_bit = [](u64 key) { return (key >> 32 & ~u64{1}) | key << 32; };
  const check_report report = check_flooding<u64>(
      [] { return number_chains([](u64 key) { return key >> 32; }, {}); },
      [=](number_chains& table, u64 key) { return table.insert(without_low_bit(key)); },
      [=](number_chains& table, u64 key) { return table.contains(without_low_bit(key)); }, only({"strides"}));
  EXPECT_EQ(report.result, outcome::floods) << report;
}

TEST_F(Check, TakesWideStrings) {
  const auto times_31 = [](const std::wstring& key) {
    return std::accumulate(key.begin(), key.end(), u64{0},
                           [](u64 sum, wchar_t unit) { return sum * 31 + static_cast<u64>(unit); });
  };
  EXPECT_EQ(check_flooding<std::wstring>(times_31, only({"blocks-31"})).result, outcome::floods);
  EXPECT_EQ(check_flooding<std::wstring>(times_31, only({"blocks-33"})).result, outcome::resists);
}

TEST_F(Check, DoesNotBlameHashingForACrashOnOrdinaryKeys) {
  const check_report report = check_flooding<u64>(
      [] { return std::set<u64>(); },
      [](std::set<u64>& table, u64 key) {
        table.size() == 100 ? std::abort() : static_cast<void>(table.insert(key));
      },
      [](std::set<u64>& table, u64 key) { return table.contains(key); }, only({"ordinary-keys"}));
  EXPECT_EQ(report.result, outcome::crashed);
  EXPECT_THAT(report.text, HasSubstr("nothing to do with hashing"));
}

TEST_F(Check, ForcesGrowthOnlyWhereTheHashIsKnown) {
  const design grows{.reaction = when_long::grow, .long_run = 12};
  const auto known = fixed<u64>([](u64 key) { return keyed_number(key, 7); });
  const check_report report = opaque<number_chains>(known, grows)(only({"forced-growth"}));
  EXPECT_EQ(report.result, outcome::out_of_memory) << report;
  EXPECT_THAT(report.text, HasSubstr("bytes per key, where the control took"));
  EXPECT_EQ(opaque<number_chains>(seed_per_process, grows)(only({"forced-growth"})).result, outcome::resists);
}

TEST_F(Check, CountsRepeatExactly) {
  const table_check check = exposed<number_chains>(fixed<u64>(unchanged));
  const check_report first = check(only({"strides"}));
  ASSERT_GT(first.cost, 0) << first;
  EXPECT_EQ(check(only({"strides"})).cost, first.cost);
}

TEST_F(Check, SavedKeysFloodUntilTheTableIsRepaired) {
  const auto times_33 = fixed<text>([](const text& key) { return polynomial(key, 33, 0); });
  const check_report found = exposed<text_chains>(times_33)(only({"blocks-33"}));
  ASSERT_EQ(found.result, outcome::floods) << found;
  setenv("HASHFLOOD_REPLAY", found.key_file.c_str(), 1);
  const check_options all{.key_folder = only({}).key_folder};
  EXPECT_EQ(exposed<text_chains>(times_33)(all).attack, "replay");
  EXPECT_TRUE(exposed<text_chains>(sound<text>)(all));
  EXPECT_TRUE(exposed<text_chains>(times_33, {.reaction = when_long::make_tree, .long_run = 8})(all));
  unsetenv("HASHFLOOD_REPLAY");
}

TEST_F(Check, FreshProcessesPassEarlierChecksWithTheirFirstVerdicts) {
  const check_options search = only({"learned-collisions"});
  ASSERT_EQ(opaque<number_chains>(fixed<u64>(unchanged))(only({"strides"})).result, outcome::floods);
  ASSERT_EQ(opaque<number_chains>(seed_per_process)(search).result, outcome::resists);
  EXPECT_EQ(opaque<number_chains>(fixed<u64>([](u64 key) { return keyed_number(key, 7); }))(search).result,
            outcome::floods);
}

TEST_F(Check, WithoutFreshProcessesASeedPerProcessLooksConstant) {
  check_options options = only({"learned-collisions"});
  options.fresh_processes = false;
  const check_report report = opaque<number_chains>(seed_per_process)(options);
  EXPECT_EQ(report.result, outcome::floods);
  EXPECT_THAT(report.text, HasSubstr("forks only"));
}

TEST_F(Check, HasNoVerdictOnLearnedKeysWhenAFreshProcessNeverArrives) {
  if (std::getenv("CHECK_TEST_HAS_BEGUN") != nullptr) {
    _exit(0);
  }
  setenv("CHECK_TEST_HAS_BEGUN", "1", 1);
  const check_report report = opaque<number_chains>(seed_per_process)(only({"learned-collisions"}));
  unsetenv("CHECK_TEST_HAS_BEGUN");
  EXPECT_EQ(report.result, outcome::could_not_measure);
  EXPECT_THAT(report.text, HasSubstr("did not reach this check"));
}

TEST_F(Check, ATableThatDropsKeysNeverPasses) {
  const check_report report = opaque<number_chains>(
      fixed<u64>(unchanged), {.reaction = when_long::drop, .long_run = 12})(only({"strides"}));
  EXPECT_EQ(report.result, outcome::could_not_measure);
  EXPECT_THAT(report.text, HasSubstr("silently lost"));
}

TEST_F(Check, AnInsertThatReturnsFalseOnSuccessIsNoRefusal) {
  const check_report report = check_flooding<u64>(
      [] { return number_chains(unchanged, {}); },
      [](number_chains& table, u64 key) { return !table.insert(key); },
      [](number_chains& table, u64 key) { return table.contains(key); }, only({"strides"}));
  EXPECT_EQ(report.result, outcome::floods) << report;
}

TEST_F(Check, ATableThatHoldsNothingOrEverythingNeverPasses) {
  for (const bool answer : {false, true}) {
    EXPECT_EQ(check_flooding<u64>([] { return 0; }, [](int, u64) {}, [=](int, u64) { return answer; },
                                  check_options{.key_folder = only({}).key_folder})
                  .result,
              outcome::could_not_measure);
  }
}

TEST_F(Check, NoAttackIsNoPass) {
  EXPECT_EQ(opaque<number_chains>(sound<u64>)(only({})).result, outcome::could_not_measure);
  EXPECT_EQ(opaque<number_chains>(sound<u64>)(only({"iteration-order"})).result, outcome::could_not_measure);
}

TEST_F(Check, RefusesBadSettings) {
  EXPECT_THROW(opaque<number_chains>(sound<u64>)(only({"stride"})), input_error);
  EXPECT_THROW(check_misbehaving([](u64) {}, check_budget{.keys = 10}), input_error);
  EXPECT_THROW(check_misbehaving([](u64) {}, key_rules{.key_bits = 0}), input_error);
}

TEST_F(Check, TooFewKeysIsNoPass) {
  EXPECT_THAT(check_misbehaving([](u64) {}, key_rules{.key_bits = 7}).text, HasSubstr("too few keys"));
}

TEST_F(Check, KeepsToTheKeyRules) {
  const auto insist_on_narrow_keys = [](u64 key) { key >> 40 == 0 ? void() : std::abort(); };
  EXPECT_TRUE(check_misbehaving(insist_on_narrow_keys, key_rules{.key_bits = 40}));
}

TEST_F(Check, NoTableIsToldOfDebugServers) {
  setenv("DEBUGINFOD_URLS", "file:///nonexistent", 1);
  EXPECT_TRUE(
      check_misbehaving([](u64) { std::getenv("DEBUGINFOD_URLS") == nullptr ? void() : std::abort(); }));
  unsetenv("DEBUGINFOD_URLS");
}

TEST_F(Check, CrashesAndExitsAreOutcomes) {
  const check_report aborted = check_misbehaving([](u64 key) {
    if (is_stride(key)) {
      std::fputs("chain too long\n", stderr);
      std::abort();
    }
  });
  EXPECT_EQ(aborted.result, outcome::crashed);
  EXPECT_THAT(aborted.text, AllOf(HasSubstr("signal 6"), HasSubstr("chain too long")));
  EXPECT_EQ(check_misbehaving([](u64 key) { is_stride(key) ? std::exit(0) : void(); }).result,
            outcome::crashed);
}

TEST_F(Check, RunawayMemoryIsAnOutcomeEvenAfterAnUncheckedMalloc) {
  const check_report report = check_misbehaving([](u64 key) {
    if (is_stride(key)) {
      char* volatile block = static_cast<char*>(std::malloc(std::size_t{1} << 30));
      *static_cast<volatile char*>(block) = 1;
      std::free(block);
    }
  });
  EXPECT_EQ(report.result, outcome::out_of_memory) << report;
}

TEST_F(Check, AnEndlessLoopEndsAtTheLimitOfWork) {
  const check_report report = check_misbehaving([](u64 key) {
    for (volatile bool stuck = is_stride(key); stuck;) {
    }
  });
  EXPECT_EQ(report.result, outcome::floods);
  EXPECT_THAT(report.text, HasSubstr("limit of work"));
}

TEST_F(Check, AHangOutsideTheMeterEndsAtTheLimitOfTime) {
  const check_report report = check_misbehaving([](u64 key) { is_stride(key) ? pause() : 0; },
                                                check_budget{.time = std::chrono::seconds(12)});
  EXPECT_EQ(report.result, outcome::floods);
  EXPECT_THAT(report.text, HasSubstr("stopped after 1200 ms"));
}

TEST_F(Check, ASpentBudgetIsNoPass) {
  EXPECT_FALSE(check_misbehaving([](u64) {}, check_budget{.steps = 1000}));
  EXPECT_FALSE(
      check_misbehaving([](u64) { usleep(1000); }, check_budget{.time = std::chrono::milliseconds(100)}));
}

TEST_F(Check, AConstructorThatThrowsIsNoPass) {
  EXPECT_THAT(check_flooding([]() -> number_chains { throw std::runtime_error("no"); }).text,
              HasSubstr("could not measure"));
}

TEST_F(Check, ATableOfFixedCapacityIsCheckedWithinIt) {
  struct bounded {
    number_chains table{sound<u64>(), {}};
    int size = 0;
  };
  const check_report report = check_flooding<u64>(
      [] { return bounded(); },
      [](bounded& held, u64 key) { return ++held.size <= 900 && held.table.insert(key); },
      [](bounded& held, u64 key) { return held.table.contains(key); }, only({"ordinary-keys", "strides"}));
  EXPECT_EQ(report.result, outcome::resists) << report;
  EXPECT_THAT(report.text, HasSubstr("to 675"));
}

TEST_F(Check, TakesAFactoryOfPointersAndViewsAsKeys) {
  const auto times_33 = [](std::string_view key) { return polynomial(text(key), 33, 0); };
  const auto make = [] {
    return std::make_unique<std::unordered_set<std::string_view, decltype(times_33)>>();
  };
  EXPECT_EQ(check_flooding(make, only({"blocks-33"})).result, outcome::floods);
}

TEST_F(Check, TakesAParser) {
  const auto parser_with = [](const hasher_maker<text>& hash) {
    return [=](const std::vector<text>& keys) {
      text_chains table(hash(), {});
      std::for_each(keys.begin(), keys.end(), [&](const text& key) { table.insert(key); });
    };
  };
  const auto times_31 = fixed<text>([](const text& key) { return polynomial(key, 31, 0); });
  EXPECT_EQ(check_flooding<text>(parser_with(times_31), only({"blocks-31"})).result, outcome::floods);
  EXPECT_THAT(check_flooding<text>(parser_with(sound<text>), only({"ordinary-keys", "blocks-31"})),
              ResistsFlooding());
}

TEST_F(Check, TheMatcherExplainsAFailure) {
  testing::StringMatchResultListener explanation;
  EXPECT_FALSE(testing::ExplainMatchResult(ResistsFlooding(only({"bucket-multiples"})),
                                           std::unordered_set<std::int32_t>(), &explanation));
  EXPECT_THAT(explanation.str(), HasSubstr("remedy:"));
}

}  // namespace
}  // namespace hashflood::test
