#include <gmock/gmock.h>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/experiments/real_containers.hpp>
#include <hashflood/detail/record/record_json.hpp>

#include "command.hpp"
#include "support/run_hashflood.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;
using words = std::vector<std::string>;

detail::record record_from_command(words command, std::string_view input = "") {
  command.insert(command.end(), {"--format", "json"});
  const program_result result = run_hashflood(command, input);
  EXPECT_EQ(result.err, "");
  return detail::read_record(result.out);
}

TEST(Commands, EachHelpHasAnExampleAndEveryOption) {
  for (const cli::command& described : cli::command_catalogue()) {
    const program_result help = run_hashflood({described.name, "--help"});
    EXPECT_EQ(help.status, 0);
    EXPECT_THAT(help.out, testing::ContainsRegex("Examples?:\n.*hashflood " + described.name));
    for (const cli::option& each : described.options) {
      EXPECT_THAT(help.out, HasSubstr(each.name));
    }
  }
}

TEST(Commands, BadInputExitsTwoWithOneLineThatNamesTheCause) {
  const std::vector<std::pair<words, std::string>> cases{
      {{}, "name a command"},
      {{"flood"}, "valid names: demo, list"},
      {{"list", "--colour"}, "unknown option '--colour'"},
      {{"list", "extra"}, "unexpected argument"},
      {{"list", "--format", "yaml"}, "valid names: text, json, csv, junit, html"},
      {{"list", "--format"}, "--format"},
      {{"list", "--output", "absent/list.txt"}, "cannot write 'absent/list.txt'"},
      {{"run"}, "needs --hash"},
      {{"run", "--hash", "\x1B[2J\n"}, R"('\x1b[2J\x0a'; valid names: division)"},
      {{"run", "--hash", "division", "--buckets", "0"}, "--buckets"},
      {{"run", "--hash", "division", "--seed", "-1"}, "--seed must be"},
      {{"run", "--hash", "division", "--seed", "1", "--seed", "2"}, "--seed"},
      {{"run", "--hash", "division", "--sizes", "10,999999"}, "131072"},
      {{"run", "--hash", "division", "--table", "cuckoo"}, "valid names: chained"},
      {{"run", "--hash", "division", "--attack", "luck"}, "valid names: collide"},
      {{"run", "--hash", "division", "--defense", "hope"}, "valid names: carter-wegman"},
      {{"run", "--table", "linear-probing", "--buckets", "8", "--sizes", "9"}, "full"},
      {{"run", "--table", "direct", "--key-bits", "64"}, "at most 30"},
      {{"analyze", "--hash", "djb33"}, "needs FILE"},
      {{"analyze", "absent.txt", "--hash", "djb33"}, "cannot read 'absent.txt'"},
      {{"analyze", "-", "--hash", "djb33"}, "holds no keys"},
      {{"demo", "--out", "/dev/null/demo"}, "cannot make the folder"},
      {{"report", "-"}, "standard input: it is empty"}};
  for (const auto& [command, cause] : cases) {
    EXPECT_TRUE(is_refusal(run_hashflood(command), cause));
  }
}

TEST(Commands, ListNamesEveryTable) {
  const detail::record listed = record_from_command({"list"});
  EXPECT_EQ(listed.find_section("tables").tables[0].rows.size(), detail::all_tables().size());
  EXPECT_THAT(run_hashflood({"list"}).out,
              testing::AllOf(HasSubstr("libstdc++-string"), HasSubstr("carter-wegman")));
}

TEST(Commands, ListNamesEveryAttackThatACheckTries) {
  const std::string listed = run_hashflood({"list"}).out;
  for (const std::string& name : detail::names_and_aliases(detail::attacks_for(detail::attack_use::check))) {
    EXPECT_THAT(listed, testing::ContainsRegex("[ \n]" + name + "[ \n]"));
  }
}

TEST(Commands, GenerateAndHashAlsoGiveRecords) {
  const detail::record crafted = record_from_command(
      {"generate", "--hash", "division", "--buckets", "12", "--bucket", "4", "--count", "3"});
  EXPECT_EQ(crafted.sections[0].table("keys").rows.at(2), (std::vector<detail::cell>{"28", "4"}));
  const detail::record hashed = record_from_command({"hash", "--hash", "radix128"}, "pt\n");
  EXPECT_EQ(hashed.sections[0].table("keys").rows.at(0), (std::vector<detail::cell>{"pt", "14452"}));
  EXPECT_TRUE(is_refusal(
      run_hashflood({"generate", "--hash", "djb33", "--count", "1000001", "--format", "json"}), "at most"));
  EXPECT_TRUE(is_refusal(
      run_hashflood({"generate", "--hash", "djb33", "--count", "2", "--prefix", "\x1B", "--format", "json"}),
      "--encoding hex"));
}

TEST(Commands, RunGivesOneRecordWithSeedsAndToolchainInEveryFormat) {
  const words run{"run",    "--hash", "multiplication", "--word-bits", "32", "--sizes", "100", "400",
                  "--seed", "9"};
  const detail::record result = record_from_command(run);
  EXPECT_EQ(result.verdict, "floods");
  EXPECT_EQ(result.seed, experiment_seed{9});
  EXPECT_EQ(result.environment.at(1).id, "compiler");
  EXPECT_EQ(result.sections[0].table("costs").at(3, "cost"), detail::cell(200.5));
  for (const std::string format : {"text", "csv", "junit", "html", "markdown"}) {
    words formatted = run;
    formatted.insert(formatted.end(), {"--format", format});
    const program_result rendered = run_hashflood(formatted);
    EXPECT_EQ(rendered.status, 0);
    EXPECT_THAT(rendered.out, HasSubstr("200.5")) << format;
  }
}

void expect_container_verdict(const std::string& table, const std::string& verdict) {
  for (const std::string kind : {"int", "string"}) {
    const program_result ran = run_hashflood({"run", "--table", table, "--keys", kind, "--sizes", "1024,4096",
                                              "--seeds", "3", "--format", "json"});
    if (ran.status == 3 && ran.err.find("skipped") != std::string::npos) {
      GTEST_SKIP() << ran.err;
    }
    const detail::record result = detail::read_record(ran.out);
    EXPECT_EQ(result.verdict, verdict) << kind;
    EXPECT_EQ(result.sections[0].table("growth").at(2, "verdict"), detail::cell("holds")) << kind;
  }
}

TEST(Containers, AbseilHolds) { expect_container_verdict("absl-flat-map", "holds"); }
TEST(Containers, BoostFloods) { expect_container_verdict("boost-flat-map", "floods"); }
TEST(Containers, GlibFloods) { expect_container_verdict("glib-table", "floods"); }

TEST(Commands, AnalyzeExitsOneOnGeneratedKeysAndZeroUnderAnotherHash) {
  const std::string keys = run_hashflood({"generate", "--hash", "java-string", "--count", "300"}).out;
  EXPECT_EQ(run_hashflood({"analyze", "-", "--hash", "java-string", "--buckets", "512"}, keys).status, 1);
  EXPECT_EQ(run_hashflood({"analyze", "-", "--hash", "siphash13", "--buckets", "512"}, keys).status, 0);
  EXPECT_TRUE(is_refusal(
      run_hashflood({"analyze", "-", "--hash", "division", "--buckets", "8"}, "1\n1.2E+15\n"), "line 2"));
}

TEST(Commands, ReportRendersAndExitsOneOnlyOnARegression) {
  const scratch_folder folder;
  const auto save = [&](const std::string& name, const std::string& buckets) {
    run_hashflood({"run", "--hash", "division", "--sizes", "64", "--buckets", buckets, "--format", "json",
                   "--output", folder.path(name)});
    return folder.path(name);
  };
  const std::string roomy = save("roomy.json", "101");
  EXPECT_EQ(run_hashflood({"report", roomy, "--format", "json"}).out, folder.read("roomy.json"));
  EXPECT_EQ(run_hashflood({"report", save("again.json", "101"), "--baseline", roomy}).status, 0);
  const program_result worse = run_hashflood({"report", save("tight.json", "11"), "--baseline", roomy});
  EXPECT_EQ(worse.status, 1);
  EXPECT_THAT(worse.out, HasSubstr("Verdict: regression"));
}

TEST(BenchCommand, RunsWhatTheFilterMatchesAndRefusesAnEmptyMatch) {
  if (HAS_SUITES == 0) {
    GTEST_SKIP() << "this build has no benchmarks";
  }
  const scratch_folder folder;
  ASSERT_EQ(run_hashflood({"bench", "--filter", "collapse/division/.*/(500|2000)/", "--repetitions", "2",
                           "--min-time", "0.001", "--out", folder.path()})
                .status,
            0);
  const detail::record result = detail::read_record(folder.read("results.json"));
  const detail::data_table& times = result.find_section("measurements").table("times");
  EXPECT_EQ(times.at(0, "benchmark"), detail::cell("collapse/division/crafted/2000"));
  EXPECT_EQ(times.at(0, "probes"), detail::cell(1000.5));
  EXPECT_EQ(times.at(0, "repetitions"), detail::cell(2));
  EXPECT_THAT(result.find_section("collapse").table("complexity").rows.at(0),
              testing::ElementsAre("division", "O(1)", "O(n)", "O(1)"));
  const std::string text = run_hashflood({"report", folder.path("results.json")}).out;
  EXPECT_TRUE(fits_a_terminal(text));
  EXPECT_THAT(text, HasSubstr("collapse/division/crafted/2000"));
  EXPECT_THAT(folder.read("report.html"), HasSubstr("How bad is the collapse?"));
  EXPECT_TRUE(is_refusal(run_hashflood({"bench", "--filter", "nothing"}), "--filter"));
  EXPECT_TRUE(is_refusal(run_hashflood({"bench", "--filter", "("}), "--filter"));
}

TEST(BenchCommand, BuildsItsProgramWhereOnlyTheCommandWasBuilt) {
  if (HAS_SUITES == 0) {
    GTEST_SKIP() << "this build has no benchmarks";
  }
  const std::filesystem::path built = std::filesystem::path(hashflood_program()).parent_path();
  const scratch_folder tree;
  for (const char* name : {"hashflood", "hashflood-build-suites"}) {
    std::filesystem::copy_file(built / name, tree.path(name));
  }
  const auto bench_with_cmake = [&](const std::string& script) {
    std::filesystem::permissions(tree.write("cmake", "#!/bin/sh\n" + script),
                                 std::filesystem::perms::owner_all);
    return run_program({"env", "PATH=" + tree.path() + ":/usr/bin:/bin", "BUILT=" + built.string(),
                        tree.path("hashflood"), "bench", "--filter", "^hash/short", "--repetitions", "1",
                        "--min-time", "0.001"});
  };
  const program_result failed = bench_with_cmake("echo 'No space left' >&2; exit 1");
  EXPECT_EQ(failed.status, 3);
  EXPECT_THAT(failed.err, HasSubstr("No space left"));
  EXPECT_EQ(bench_with_cmake(R"sh(cp "$BUILT/$4" "$(dirname "$0")")sh").status, 0);
  EXPECT_EQ(bench_with_cmake("exit 1").status, 0);
}

}  // namespace
}  // namespace hashflood::test
