#include <csignal>
#include <set>

#include <nlohmann/json.hpp>

#include <hashflood/detail/check/program_check.hpp>
#include <hashflood/error.hpp>

#include "checked.hpp"

namespace hashflood::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr const char* subject = HASHFLOOD_SUBJECT;

class CheckCommand : public testing::Test {
 protected:
  program_result check(check_words options, const check_words& program) {
    options.insert(options.end(), {"--keys", "int"});
    return run_check(folder_, options, program);
  }

  program_result timed(check_words options, const check_words& program) {
    options.insert(options.end(), {"--meter", "cpu-time"});
    return check(options, program);
  }

  /// A script that leaves a process in a session of its own, and notes its id.
  std::string daemon_script(const std::string& then) const {
    return "setsid sh -c 'echo $$ >" + folder_.path("id") + "; exec sleep 1000' & while [ ! -s " +
           folder_.path("id") + " ]; do sleep 0.01; done; " + then;
  }

  bool daemon_lives() const { return kill(std::stoi(folder_.read("id")), 0) == 0; }

  scratch_folder folder_;
};

/// These measure the subject, which the sanitizers would slow and valgrind could then not run.
using CheckCommandUnsanitized = CheckCommand;

std::multiset<std::string> finding_names(const program_result& run) {
  std::multiset<std::string> names;
  const nlohmann::json result = nlohmann::json::parse(run.out);
  for (const nlohmann::json& tested : result.at("sections").at(0).at("findings")) {
    names.insert(tested.at("name").get<std::string>());
  }
  return names;
}

TEST_F(CheckCommand, RefusesBadUsage) {
  EXPECT_TRUE(is_refusal(run_hashflood({"check", "--keys", "int"}), "PROGRAM"));
  EXPECT_TRUE(is_refusal(run_hashflood({"check", "--", "cat"}), "--keys"));
  EXPECT_TRUE(is_refusal(run_hashflood({"check", "--keys", "float", "--", "cat"}), "string"));
  EXPECT_TRUE(is_refusal(check({"--meter", "wall"}, {"cat"}), "valgrind"));
  EXPECT_TRUE(is_refusal(check({"--alphabet", "hex"}, {"cat"}), "does not apply"));
  EXPECT_TRUE(is_refusal(check({"--attack", "stride"}, {"cat"}), "strides"));
  EXPECT_TRUE(is_refusal(check({"--hash-command", "'open"}, {"cat"}), "quote"));
  EXPECT_TRUE(is_refusal(check({"--replay", "absent.txt"}, {"cat"}), "absent.txt"));
  for (const char* shard : {"0/3", "4/3", "1", "1/", "a/b", "1/2/3"}) {
    EXPECT_TRUE(is_refusal(check({"--shard", shard}, {"cat"}), "--shard"));
  }
}

TEST_F(CheckCommand, RefusesAProgramThatCannotStart) {
  EXPECT_TRUE(is_refusal(check({}, {"no-such-program"}), "no-such-program"));
  EXPECT_TRUE(is_refusal(check({}, {folder_.write("data", "")}), "Permission denied"));
  EXPECT_TRUE(is_refusal(check({"--hash-command", "no-such-hash"}, {"cat"}), "no-such-hash"));
}

TEST_F(CheckCommand, ARunThatMeasuredNothingIsNoPass) {
  const std::vector<std::pair<check_words, std::string>> programs{
      {{"true"}, "without reading"},
      {{"false"}, "status 1"},
      {{"head", "-n", "100"}, "without reading"},
      {{"cat"}, "next to no work"},
      {{"yes"}, "flooded its output"},
      {{"sh", "-c", "kill -SEGV $$"}, "signal 11"}};
  for (const auto& [program, cause] : programs) {
    const program_result run = timed({}, program);
    EXPECT_TRUE(has_verdict(run, "could not measure", 3));
    EXPECT_THAT(run.out, HasSubstr(cause));
  }
  EXPECT_TRUE(has_verdict(timed({"--shard", "900/1000"}, {subject}), "could not measure", 3));
}

TEST_F(CheckCommand, ABrokenHashCommandIsNoPass) {
  EXPECT_THAT(timed({"--hash-command", "sed s/.*/x/"}, {subject}).out, HasSubstr("printed 'x'"));
  EXPECT_THAT(timed({"--hash-command", "tail -n 1"}, {subject}).out, HasSubstr("1 value for 64 keys"));
}

TEST_F(CheckCommand, StartsAProgramWithTheUsualSignalsAndNoShell) {
  check({}, {"sh", "-c", "grep SigIgn /proc/self/status >\"$0\"", folder_.path("a b; $x")});
  const std::string mask = folder_.read("a b; $x").substr(7);
  EXPECT_EQ(std::stoul(mask, nullptr, 16) & 0x7FFFFFFF, 0) << mask;
}

TEST_F(CheckCommand, CleansUpAfterAProgramThatForksAndExits) {
  EXPECT_TRUE(has_verdict(check({}, {"sh", "-c", daemon_script("exit")}), "could not measure", 3));
  EXPECT_FALSE(daemon_lives());
}

TEST_F(CheckCommand, CleansUpAfterAProgramThatHangs) {
  const program_result run =
      check({"--timeout", "2"}, {"sh", "-c", daemon_script("trap '' TERM; sleep 1000")});
  EXPECT_TRUE(has_verdict(run, "could not measure", 3));
  EXPECT_THAT(run.out, HasSubstr("did not finish in time"));
  EXPECT_FALSE(daemon_lives());
}

TEST_F(CheckCommand, CleansUpOnCtrlC) {
  // The program's parent is its keeper, whose parent is the command.
  const std::string interrupt = "kill -INT $(cut -d ' ' -f 4 /proc/$PPID/stat); sleep 1000";
  EXPECT_EQ(check({}, {"sh", "-c", daemon_script(interrupt)}).status, 128 + SIGINT);
  EXPECT_FALSE(daemon_lives());
}

TEST_F(CheckCommandUnsanitized, CountsAFloodAndItsReplayCommandRepeatsIt) {
  if (!is_installed("valgrind")) {
    GTEST_SKIP() << "valgrind is not installed";
  }
  const program_result run = check({"--meter", "valgrind", "--attack", "strides"}, {subject, "identity"});
  ASSERT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out,
              AllOf(HasSubstr("instructions per key"), HasSubstr("exponent:"), HasSubstr("remedy:")));
  const std::size_t start = run.out.find("replay:   hashflood") + 19;
  const std::string words = run.out.substr(start, run.out.find('\n', start) - start);
  const program_result replay =
      run_program({"env", "TMPDIR=" + folder_.path(), "sh", "-c", "\"$0\"" + words, hashflood_program()});
  EXPECT_TRUE(has_verdict(replay, "floods", 1));
}

TEST_F(CheckCommandUnsanitized, FindsAScanByItsGrowthAlone) {
  const program_result run = check({"--attack", "strides"}, {subject, "none"});
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out, HasSubstr("FLOOD  ordinary-keys"));
}

TEST_F(CheckCommand, TellsTheWaysOfFailingApart) {
  const auto verdict_on = [&](const char* reaction) {
    return timed({"--attack", "strides", "--memory", "100", "--timeout", "1.5"},
                 {subject, "identity", reaction});
  };
  EXPECT_TRUE(has_verdict(verdict_on("refuse"), "refused cleanly", 0));
  EXPECT_TRUE(has_verdict(verdict_on("abort"), "crashed", 1));
  EXPECT_TRUE(has_verdict(verdict_on("hog"), "out of memory", 1));
  EXPECT_TRUE(has_verdict(verdict_on("hang"), "floods", 1));
  EXPECT_TRUE(has_verdict(verdict_on("quit"), "could not measure", 3));
}

// A slow machine has the same effect as the delay: the screening run is stopped before the failure.
TEST_F(CheckCommand, TellsAFailureThatComesLate) {
  const check_words options{"--attack", "strides", "--memory", "100"};
  EXPECT_TRUE(has_verdict(timed(options, {subject, "identity", "hog", "600"}), "out of memory", 1));
}

TEST_F(CheckCommand, WaitingForAProcessorIsNoTimeoutAndUsesUpNoBudget) {
  // The program needs a fifth of its timeout, on a processor that it shares with nine others.
  const char* crowd = R"sh(taskset -pc "$(cut -d ' ' -f 39 /proc/$$/stat)" $$
      for rival in 1 2 3 4 5 6 7 8 9; do while kill -0 $$; do :; done & done 2>/dev/null
      exec "$@")sh";
  const char* work = R"sh(while read -r stat </proc/$$/stat; set -- $stat; [ $((${14} + ${15})) -lt 10 ]
      do :; done; exit 7)sh";
  const program_result run =
      run_program({"sh", "-c", crowd, "sh", hashflood_program(), "check", "--keys", "int", "--timeout", "0.5",
                   "--budget", "1.5", "--", "sh", "-c", work});
  EXPECT_THAT(run.out, HasSubstr("status 7"));
}

TEST_F(CheckCommand, SleepUsesUpTheBudget) {
  const program_result run = check({"--budget", "0.5"}, {"sh", "-c", "sleep 0.3; cat"});
  EXPECT_TRUE(has_verdict(run, "could not measure", 3));
  EXPECT_THAT(run.out, HasSubstr("raise --budget"));
}

TEST_F(CheckCommandUnsanitized, AHashCommandTellsAConstantSeedFromASecret) {
  const auto verdict_on = [&](const std::string& hash) {
    return check(
        {"--attack", "bucket-search", "--hash-command", "'" + std::string(subject) + "' " + hash + " print"},
        {subject, hash});
  };
  EXPECT_TRUE(has_verdict(verdict_on("constant-seed"), "floods", 1));
  EXPECT_TRUE(has_verdict(verdict_on("secret"), "resists", 0));
}

TEST_F(CheckCommandUnsanitized, AFixedHashInAnUnusualTablePassesOnlyWithAWarning) {
  check_words options{"--attack", "bucket-search", "--hash-command",
                      "'" + std::string(subject) + "' odd-size print"};
  const program_result unaware = timed(options, {subject, "odd-size"});
  EXPECT_TRUE(has_verdict(unaware, "resists", 0));
  EXPECT_THAT(unaware.out, HasSubstr("--buckets."));
  options.insert(options.end(), {"--buckets", "787"});
  EXPECT_TRUE(has_verdict(check(options, {subject, "odd-size"}), "floods", 1));
}

TEST_F(CheckCommandUnsanitized, AHashCommandShowsASeedFromTheClock) {
  const std::string command = "'" + std::string(subject) + "' clock-seed print";
  EXPECT_TRUE(has_verdict(
      timed({"--attack", "clock-seed", "--hash-command", command}, {subject, "clock-seed"}), "floods", 1));
}

TEST_F(CheckCommandUnsanitized, ARequiredDefenseIsASecretOrATree) {
  if (!is_installed("valgrind")) {
    GTEST_SKIP() << "valgrind is not installed";
  }
  const check_words options{"--attack",   "ordinary-keys", "--key-bits",       "64",
                            "--max-keys", "16384",         "--require-defense"};
  EXPECT_TRUE(has_verdict(timed(options, {subject, "constant-seed"}), "no defense", 1));
  EXPECT_TRUE(has_verdict(timed(options, {subject, "secret"}), "resists", 0));
  EXPECT_TRUE(has_verdict(timed(options, {HASHFLOOD_CONTAINERS, "ordered"}), "resists", 0));
}

TEST_F(CheckCommandUnsanitized, ShardsAreDisjointAndComplete) {
  const check_words options{"--format", "json", "--key-bits", "32"};
  const program_result whole = timed(options, {subject});
  EXPECT_EQ(whole.status, 0) << whole.out;
  EXPECT_THAT(whole.out, HasSubstr("noisy"));
  std::multiset<std::string> joined;
  for (const char* shard : {"1/3", "2/3", "3/3"}) {
    check_words part = options;
    part.insert(part.end(), {"--shard", shard});
    joined.merge(finding_names(timed(part, {subject})));
  }
  EXPECT_EQ(joined, finding_names(whole));
  EXPECT_EQ(joined.count("strides: hit"), 1);
}

TEST_F(CheckCommand, SkipsAWrapperThatStartsProcessesUnlessItPassesASeed) {
  const auto report_with = [&](const std::string& line) {
    const std::string wrapper = folder_.write("wrapper", "#!/bin/sh\n" + line + "\nexec \"$@\"\n");
    std::filesystem::permissions(wrapper, std::filesystem::perms::owner_all);
    return timed({"--attack", "strides"}, {wrapper, subject, "identity", "abort"}).out;
  };
  EXPECT_THAT(report_with("/bin/true"), HasSubstr("Started as"));
  EXPECT_THAT(report_with("/bin/true; export SEED=$$"),
              AllOf(HasSubstr("Verdict: crashed"), testing::Not(HasSubstr("Started as"))));
}

TEST_F(CheckCommand, StopsAtTheFirstFailureUnlessToldToKeepGoing) {
  check_words options{"--attack", "strides,mixer-preimages"};
  const check_words aborting{subject, "identity", "abort"};
  EXPECT_THAT(timed(options, aborting).out,
              AllOf(testing::ContainsRegex("CRASHED  strides"),
                    testing::ContainsRegex("Skipped .mixer-preimages: insert")));
  options.emplace_back("--keep-going");
  EXPECT_THAT(timed(options, aborting).out, testing::ContainsRegex("CRASHED  mixer-preimages: insert"));
}

TEST_F(CheckCommand, WritesJUnit) {
  const program_result run =
      timed({"--attack", "strides", "--format", "junit"}, {subject, "identity", "abort"});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, AllOf(HasSubstr("<testsuite"), HasSubstr("strides: insert"), HasSubstr("<failure")));
}

TEST(SplitCommand, MindsQuotesAndExpandsNothing) {
  EXPECT_THAT(detail::split_command(R"(  python3 -c 'print("a b")' "x\"y\n" $HOME\ * '' )"),
              testing::ElementsAre("python3", "-c", "print(\"a b\")", "x\"y\\n", "$HOME *", ""));
  EXPECT_THROW(detail::split_command(" "), input_error);
}

}  // namespace
}  // namespace hashflood::test
