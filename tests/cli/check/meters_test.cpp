// How a check of a program chooses its meter, and what it does when that fails.
#include <cerrno>
#include <cstdlib>
#include <filesystem>

#include <nlohmann/json.hpp>

#include "check/process/instruction_counter.hpp"
#include "check/process/keeper.hpp"
#include "checked.hpp"

namespace hashflood::test {
namespace {

using detail::checking::count_from;
using detail::checking::explain_refusal;
using testing::AllOf;
using testing::HasSubstr;

TEST(HardwareCounter, ARefusalNamesItsCause) {
  EXPECT_THAT(explain_refusal(EACCES, {.paranoid_level = 3}), HasSubstr("perf_event_paranoid is 3"));
  EXPECT_THAT(explain_refusal(EACCES, {.paranoid_level = 4, .under_seccomp = true}),
              HasSubstr("paranoid is 4"));
  EXPECT_THAT(explain_refusal(EACCES, {.paranoid_level = 2}), HasSubstr("the system forbids"));
  EXPECT_THAT(explain_refusal(EPERM, {.paranoid_level = 3, .under_seccomp = true}), HasSubstr("seccomp"));
  EXPECT_THAT(explain_refusal(ENOSYS, {.under_seccomp = true}), HasSubstr("seccomp"));
  EXPECT_THAT(explain_refusal(ENOSYS, {}), HasSubstr("this kernel has no"));
  EXPECT_THAT(explain_refusal(EBUSY, {}), HasSubstr("another program"));
  EXPECT_THAT(explain_refusal(EMFILE, {}), HasSubstr("could not be opened"));
  for (const int error : {ENOENT, ENODEV, EOPNOTSUPP}) {
    EXPECT_THAT(explain_refusal(error, {.paranoid_level = 3, .under_seccomp = true}),
                HasSubstr("has no hardware"));
  }
}

TEST(HardwareCounter, OnlyAWholeRunGivesACount) {
  EXPECT_EQ(count_from({500, 10'000, 9'995}, {}).total, 500);
  EXPECT_EQ(count_from({500, 10'000, 9'900}, {}).total, std::nullopt);
  EXPECT_THAT(count_from({500, 10'000, 9'900}, {}).why_none, AllOf(HasSubstr("99.0%"), HasSubstr("shared")));
  EXPECT_THAT(count_from({0, 10'000, 0}, {.hybrid_processor = true}).why_none, HasSubstr("kinds of core"));
  EXPECT_THAT(count_from({}, {}).why_none, HasSubstr("counted nothing"));
}

TEST(RunTime, EndsForARunThatSleepsOrHasHadItsCpuTime) {
  using detail::checking::has_had_its_time;
  EXPECT_FALSE(has_had_its_time({{.state = 'S'}}, 0.9, 1));
  EXPECT_TRUE(has_had_its_time({{.state = 'S'}, {.state = 'Z'}}, 1.1, 1));
  EXPECT_FALSE(has_had_its_time({{.state = 'S'}, {.cpu_seconds = 0.9, .state = 'R'}}, 50, 1));
  EXPECT_TRUE(
      has_had_its_time({{.cpu_seconds = 0.2, .state = 'S'}, {.cpu_seconds = 0.9, .state = 'R'}}, 50, 1));
  EXPECT_FALSE(has_had_its_time({}, 50, 1));
}

/// Valgrind cannot run a sanitized program, and a sanitized command takes no preloaded library.
class MetersUnsanitized : public testing::Test {
 protected:
  struct result {
    std::string verdict;
    std::string json;
  };

  void SetUp() override {
    if (valgrind_.empty()) {
      GTEST_SKIP() << "valgrind is not installed";
    }
  }

  /// Runs in `folder_`, which is also the home, and comes first on the PATH.
  program_result run_there(check_words variables, const check_words& command) const {
    variables.insert(variables.begin(), {"env", "-C", folder_.path(), "HOME=" + folder_.path(),
                                         "PATH=" + folder_.path() + ":" + std::getenv("PATH")});
    variables.insert(variables.end(), command.begin(), command.end());
    return run_program(variables);
  }

  result check(check_words variables, const std::string& meter, const check_words& program) const {
    variables.emplace_back("LD_PRELOAD=" HASHFLOOD_PRETEND_COUNTER);
    check_words command{hashflood_program(), "check",        "--keys", "int",      "--attack",
                        "strides",           "--meter",      meter,    "--format", "json",
                        "--save-keys",       folder_.path(), "--"};
    command.insert(command.end(), program.begin(), program.end());
    const std::string json = run_there(variables, command).out;
    return {nlohmann::json::parse(json).at("verdict"), json};
  }

  void add_program(const std::string& name, const std::string& script) const {
    std::filesystem::permissions(folder_.write(name, "#!/bin/sh\n" + script),
                                 std::filesystem::perms::owner_all);
  }

  const std::string valgrind_ = detail::checking::find_program("valgrind", std::getenv("PATH"));
  const std::string no_counter_ = "PRETEND_ERROR=" + std::to_string(ENOENT);
  const check_words floodable_{HASHFLOOD_SUBJECT, "identity"};
  scratch_folder folder_;
};

TEST_F(MetersUnsanitized, ANamedMeterThatCannotServeGivesNoVerdict) {
  const result refused = check({"PRETEND_ERROR=" + std::to_string(EBUSY)}, "instructions", floodable_);
  EXPECT_EQ(refused.verdict, "could not measure");
  EXPECT_THAT(refused.json, HasSubstr("another program holds the hardware counters; try --meter valgrind"));
  const result partial = check({"PRETEND_WHOLE=4"}, "instructions", floodable_);
  EXPECT_EQ(partial.verdict, "could not measure");
  EXPECT_THAT(partial.json, HasSubstr("saw only 99.0% of a run"));
}

TEST_F(MetersUnsanitized, TheCounterGivesWayInTheMiddleOfAnAttack) {
  const result seen = check({"PRETEND_WHOLE=5"}, "auto", floodable_);
  EXPECT_EQ(seen.verdict, "floods");
  EXPECT_THAT(seen.json, AllOf(HasSubstr("(hardware counter), then backward and indirect jumps (valgrind)"),
                               HasSubstr("saw only 99.0% of a run")));
}

TEST_F(MetersUnsanitized, ValgrindGivesWayInTheMiddleOfAnAttack) {
  add_program("valgrind", "echo >>runs; [ $(wc -l <runs) -le 3 ] && exec " + valgrind_ + R"( "$@"
    for word; do case $word in --log-file=*) log=${word#*=};; esac; done
    echo '==1== valgrind: Unrecognised instruction' >"$log"; exit 1)");
  const result seen = check({no_counter_}, "auto", floodable_);
  EXPECT_EQ(seen.verdict, "floods");
  EXPECT_THAT(seen.json, AllOf(HasSubstr("(valgrind), then CPU time"), HasSubstr("has no hardware"),
                               HasSubstr("Unrecognised instruction")));
}

TEST_F(MetersUnsanitized, AValgrindThatCannotStartIsNoFaultOfTheUser) {
  add_program("valgrind", "");
  folder_.write("valgrind", "#!/nonexistent\n");
  const result seen = check({no_counter_}, "auto", {HASHFLOOD_SUBJECT});
  EXPECT_EQ(seen.verdict, "resists");
  EXPECT_THAT(seen.json, HasSubstr("cannot start"));
}

TEST_F(MetersUnsanitized, ValgrindIsNotTrustedWithAProgramThatForksAsItReads) {
  const char* script = "n=0; while read -r key; do [ $((n += 1)) = 1000 ] && (:); done; true";
  const result seen = check({}, "valgrind", {"sh", "-c", script});
  EXPECT_EQ(seen.verdict, "could not measure");
  EXPECT_THAT(seen.json, HasSubstr("forks as it reads"));
}

TEST_F(MetersUnsanitized, WorkBeforeAnExecIsMeasuredByCpuTime) {
  const result seen = check({no_counter_}, "auto", {"sh", "-c", "while read -r key; do :; done; exec true"});
  EXPECT_EQ(seen.verdict, "resists");
  EXPECT_THAT(seen.json, AllOf(HasSubstr("Costs are CPU time"), HasSubstr("before an exec")));
}

// --log-socket could stand wherever the unknown option does.
TEST_F(MetersUnsanitized, ValgrindTakesNoOptionsFromTheEnvironment) {
  folder_.write(".valgrindrc", "--no-such-option\n");
  ASSERT_NE(run_there({}, {"valgrind", "--tool=none", "true"}).status, 0);
  std::filesystem::create_directory(folder_.path("100%"));
  const result seen = check({"VALGRIND_OPTS=--no-such-option", "TMPDIR=" + folder_.path("100%")}, "valgrind",
                            {"sh", "-c", HASHFLOOD_SUBJECT "; true"});
  EXPECT_EQ(seen.verdict, "resists") << seen.json;
}

TEST_F(MetersUnsanitized, ValgrindAsksNoDebugServer) {
  add_program("debuginfod-find", "echo >>" + folder_.path("asked") + "; exit 1");
  const std::string servers = "DEBUGINFOD_URLS=file:///nonexistent";
  EXPECT_EQ(check({servers}, "valgrind", {HASHFLOOD_SUBJECT}).verdict, "resists");
  EXPECT_FALSE(std::filesystem::exists(folder_.path("asked")));
  run_there({servers}, {"valgrind", "--tool=none", HASHFLOOD_SUBJECT});
  if (!std::filesystem::exists(folder_.path("asked"))) {
    GTEST_SKIP() << "this valgrind never asks, so the test shows nothing";
  }
}

}  // namespace
}  // namespace hashflood::test
