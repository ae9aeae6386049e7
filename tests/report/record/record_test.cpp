#include <gmock/gmock.h>

#include <hashflood/detail/io/input_file.hpp>
#include <hashflood/detail/record/baseline.hpp>
#include <hashflood/detail/record/merge.hpp>
#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/record/saved_results.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::string version_1() { return read_file(FIXTURES "/version-1.json", 1 << 20); }

std::string version_1_with(std::string_view before, std::string_view after) {
  std::string json = version_1();
  return json.replace(json.find(before), before.size(), after);
}

TEST(Record, VersionOneOpensWhole) {
  const record result = read_record(version_1());
  EXPECT_EQ(result.seed, experiment_seed{~std::uint64_t{0}});
  EXPECT_EQ(result.find_section("experiment").table("costs").at(1, "cost"), cell(100.5));
  EXPECT_EQ(write_record(result), version_1());
}

TEST(Record, OpensAfterAnEditorAddsAMarkOrPowerShellSavesItAsUtf16) {
  std::string utf16 = "\xFF\xFE";
  for (const char byte : version_1_with("Θ(1) becomes Θ(n).", "ASCII")) {
    utf16 += std::string{byte, '\0'};
  }
  EXPECT_EQ(std::get<record>(parse_saved_result(utf16)).verdict, "floods");
  EXPECT_EQ(std::get<record>(parse_saved_result("\xEF\xBB\xBF" + version_1())).verdict, "floods");
}

TEST(Record, RefusesWhatItCannotReadAndSaysWhy) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {version_1_with("\"version\": 1", "\"version\": 2"),
       "version 2, and this hashflood reads up to version 1"},
      {version_1_with("\"cost\": 50.5,", ""), "'cost' is missing"},
      {version_1_with("\"cost\": 50.5", "\"cost\": []"), "must be a number"},
      {version_1_with(R"("x": "n")", R"("x": "m")"), "names no column"},
      {version_1_with(R"("table": "costs")", R"("table": "")"), "names no table"},
      {version_1_with("\"index\": 1", "\"index\": 3"), "cannot be 3 of 2"},
      {version_1_with("\"failed\"", "\"fine\""), "must be one of"},
      {version_1().substr(0, 300), "not valid JSON"},
      {std::string(100'000, '['), "limit of 32 levels"},
      {"[1]", "neither"},
      {" \n", "empty"}};
  for (const auto& each : cases) {
    EXPECT_THAT([&] { parse_saved_result(each.first); }, ThrowsMessage<input_error>(HasSubstr(each.second)));
  }
}

TEST(Record, IsNeverSavedTooLargeToOpen) {
  record many;
  many.sections.resize(1001);
  EXPECT_THAT([&] { write_record(many); }, ThrowsMessage<input_error>(HasSubstr("1,000 sections")));
}

record passing_second_shard() {
  record second = read_record(version_1());
  second.part->index = 2;
  second.verdict = "resists";
  second.sections[0].findings = {{"stays small", finding_status::passed}};
  second.sections[0].tables[0].rows[1][1] = 400;
  return second;
}

TEST(Merge, JoinsShardsAndKeepsTheWorstVerdict) {
  const record whole = merge_records({passing_second_shard(), read_record(version_1())});
  EXPECT_EQ(whole.verdict, "floods");
  EXPECT_FALSE(whole.part);
  ASSERT_EQ(whole.sections.size(), 1);
  EXPECT_EQ(whole.sections[0].findings.size(), 2);
  EXPECT_EQ(whole.sections[0].tables[0].rows.size(), 3);
  EXPECT_EQ(whole.sections[0].charts.size(), 1);
}

TEST(Merge, AMissingOrRepeatedShardIsNoResult) {
  record first = read_record(version_1());
  record second = passing_second_shard();
  EXPECT_THAT(([&] {
                merge_records({first, second, second});
              }),
              ThrowsMessage<input_error>(HasSubstr("2/2 of")));
  first.part->count = second.part->count = 3;
  EXPECT_THAT(([&] { merge_records({first, second}); }), ThrowsMessage<input_error>(HasSubstr("shard 3/3")));
}

TEST(Merge, DifferentRunsFollowEachOtherAndStillSave) {
  record run = read_record(version_1());
  run.part.reset();
  EXPECT_EQ(read_record(write_record(merge_records({run, run}))).sections.size(), 4);
}

TEST(Merge, AnExperimentThatFloodsIsNotHiddenByAPass) {
  const record joined = merge_records({{.command = "verify", .title = "a", .verdict = "holds"},
                                       {.command = "run", .title = "b", .verdict = "floods"}});
  EXPECT_EQ(joined.verdict, "floods");
  EXPECT_THAT(joined.summary, HasSubstr("1 with the verdict “floods”"));
}

finding_status status_against_version_1(std::string_view before, std::string_view after) {
  return compare_with_baseline(read_record(version_1_with(before, after)), read_record(version_1()))
      .findings[0]
      .status;
}

TEST(Baseline, CountsAreExactAndTimesHaveNoise) {
  EXPECT_EQ(status_against_version_1("50.5", "50.5"), finding_status::passed);
  EXPECT_EQ(status_against_version_1("50.5", "50.5001"), finding_status::failed);
  EXPECT_EQ(status_against_version_1("50.5", "1.5"), finding_status::passed);
  EXPECT_EQ(status_against_version_1("100.0", "115.0"), finding_status::passed);
  EXPECT_EQ(status_against_version_1("100.0", "130.0"), finding_status::failed);
  const std::string_view time_and_spread = "100.0,\n              \"ns_spread\": 1.0";
  EXPECT_EQ(status_against_version_1(time_and_spread, "130.0, \"ns_spread\": 20"), finding_status::passed);
}

TEST(Baseline, ANewFailureRegressesAndNothingInCommonIsNoPass) {
  const record passing = read_record(version_1_with("\"failed\"", "\"passed\""));
  EXPECT_EQ(compare_with_baseline(read_record(version_1()), passing).findings[0].status,
            finding_status::failed);
  EXPECT_EQ(compare_with_baseline(passing, record{}).findings[0].status, finding_status::unmeasured);
  EXPECT_THROW(status_against_version_1("18446744073709551615", "5"), input_error);
}

TEST(Baseline, EachRegressionIsAFindingOfItsOwn) {
  record worse = read_record(version_1_with("50.5", "101"));
  worse.sections[0].findings.push_back({"stays small", finding_status::failed});
  const section comparison = compare_with_baseline(worse, read_record(version_1()));
  ASSERT_EQ(comparison.findings.size(), 2);
  EXPECT_EQ(comparison.findings[0].message, "It rose from 50.5 to 101, a factor of 2.00.");
  EXPECT_THAT(comparison.findings[1].name, HasSubstr("stays small"));
  EXPECT_THAT(comparison_summary(comparison), testing::StartsWith("2 of "));
}

TEST(Baseline, AFloodThatTheFirstReleaseFoundIsNoRegression) {
  record old = read_record(version_1());
  record now = old;
  old.sections[0].findings[0].name = "the test for a flood";
  now.sections[0].findings[0].name = "flood check";
  EXPECT_EQ(compare_with_baseline(now, old).findings[0].status, finding_status::passed);
}

TEST(Cell, ShowsFewDigitsAndKeepsAll) {
  EXPECT_EQ(cell(8192.5).display(), "8,192.5");
  EXPECT_EQ(cell(1.49951).display(), "1.50");
  EXPECT_EQ(cell(1.49951).exact(), "1.49951");
  EXPECT_EQ(cell(std::numeric_limits<double>::infinity()), cell());
}

}  // namespace
}  // namespace hashflood::detail
