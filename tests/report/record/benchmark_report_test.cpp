#include <gmock/gmock.h>

#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/record/saved_results.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

record report_on(const std::string& rows) {
  const std::string context =
      R"("context": {"date": "2026-01-01", "host_name": "private-host", "executable": "/home/me/b"})";
  return benchmark_report(
      std::get<benchmark_run>(parse_saved_result("{" + context + R"(, "benchmarks": [)" + rows + "]}")));
}

std::string timed_row(const std::string& name, int microseconds) {
  return R"({"run_type": "iteration", "time_unit": "us", "name": ")" + name + R"(", "real_time": )" +
         std::to_string(microseconds) + "}";
}

TEST(BenchmarkReport, GivesMediansAndSpreadsAndNoHostName) {
  const record result = report_on(timed_row("BM_Sort/8", 10) + "," + timed_row("BM_Sort/8", 12) + "," +
                                  timed_row("BM_Sort/8", 90) + R"(,
      {"name": "BM_Sort/8_cv", "run_name": "BM_Sort/8", "run_type": "aggregate", "aggregate_name": "cv", "real_time": NaN},
      {"name": "BM_Sort_BigO", "run_name": "BM_Sort", "run_type": "aggregate", "big_o": "NlgN"},
      {"name": "BM_Sort_RMS", "run_name": "BM_Sort", "run_type": "aggregate", "rms": 0.25})");
  const section& measurements = result.find_section("measurements");
  EXPECT_EQ(measurements.table("times").at(0, "ns"), cell(12'000.0));
  EXPECT_EQ(measurements.table("times").at(0, "ns_spread"), cell(2000.0));
  EXPECT_EQ(measurements.table("times").rows.size(), 1);
  EXPECT_THAT(write_record(result), testing::Not(testing::ContainsRegex("private-host|/home/me")));
}

TEST(BenchmarkReport, AComplexityClassComesFromCountsWhateverTheTimesDo) {
  const auto row = [](const std::string& name, const std::string& time, const std::string& probes) {
    return R"({"name": "collapse/map/)" + name + R"(", "real_time": )" + time + R"(, "probes": )" + probes +
           "},";
  };
  const record result = report_on(row("ordinary/500", "10", "1.4") + row("ordinary/2000", "900", "1.5") +
                                  row("crafted/500", "900", "250.5") + row("crafted/2000", "900", "1000.5") +
                                  R"({"name": "collapse/map/ordinary_BigO", "big_o": "N^2"})");
  EXPECT_THAT(result.find_section("collapse").table("complexity").rows.at(0),
              testing::ElementsAre("map", "O(1)", "O(n)", cell()));
  EXPECT_THAT(write_record(result), testing::Not(testing::HasSubstr("N^2")));
}

TEST(BenchmarkReport, ReadsAFileOfAggregatesAlone) {
  const record result = report_on(R"(
      {"run_name": "a", "run_type": "aggregate", "aggregate_name": "median", "real_time": 50, "items_per_second": 1e8},
      {"run_name": "a", "run_type": "aggregate", "aggregate_name": "stddev", "real_time": 5})");
  EXPECT_EQ(result.sections[0].table("times").at(0, "ns"), cell(10.0));
  EXPECT_EQ(result.sections[0].table("times").at(0, "ns_spread"), cell(1.0));
}

TEST(BenchmarkReport, AnErrorOrAnEmptyRunIsNeverAPass) {
  const std::string skipped =
      R"({"name": "b", "error_occurred": true, "error_message": "skipped: not installed"})";
  const std::string broken = R"({"name": "c", "error_occurred": true, "error_message": "lost a key"})";
  EXPECT_EQ(worst_status(report_on(timed_row("a", 1) + "," + skipped)), finding_status::passed);
  EXPECT_EQ(worst_status(report_on(timed_row("a", 1) + "," + broken)), finding_status::unmeasured);
  EXPECT_EQ(worst_status(report_on(skipped)), finding_status::unmeasured);
  EXPECT_THROW(report_on(""), input_error);
}

TEST(BenchmarkReport, AnswersItsThreeQuestionsFromTheSuites) {
  const record result = report_on(timed_row("collapse/division/ordinary/500/manual_time", 2) + "," +
                                  timed_row("collapse/division/crafted/500/manual_time", 600) + "," +
                                  timed_row("map-integers/hit/guarded_map/10", 8) + "," +
                                  timed_row("map-integers/hit/boost/10", 1) + "," +
                                  timed_row("map-integers/miss/guarded_map/10", 1) + "," +
                                  timed_row("map-integers/miss/boost/10", 2));
  EXPECT_EQ(result.find_section("collapse").table("slowdown").at(0, "crafted_ratio"), cell(300.0));
  EXPECT_NEAR(*result.find_section("defense-cost").table("ratios").at(0, "ratio").number(), 2, 1e-9);
  EXPECT_NEAR(*result.find_section("choice").table("advice").at(0, "integers").number(), 2, 1e-9);
  EXPECT_THAT(result.summary,
              testing::ContainsRegex("300.0 times slower.*took 2.00 times as long.*Pick guarded_map"));
}

TEST(BenchmarkReport, PrefersRatiosThatWereMeasuredInTurnAndNamesTheWorstWork) {
  const auto raced = [](const std::string& work, const std::string& ratio) {
    return timed_row("map-pairs/" + work + "/guarded_map/8", 1) +
           R"(, {"real_time": 1, "name": "map-pairs/)" + work +
           R"(/boost_unordered/8/manual_time", "defense_ratio": )" + ratio + "}";
  };
  const record result = report_on(raced("hit", "2") + "," + raced("hit", "2") + "," + raced("hit", "9") +
                                  "," + raced("churn", "0.125"));
  const data_table& ratios = result.find_section("defense-cost").table("ratios");
  EXPECT_NEAR(*ratios.at(0, "ratio").number(), 0.5, 1e-9);
  EXPECT_EQ(ratios.at(0, "worst"), cell("hit"));
  EXPECT_NEAR(*ratios.at(0, "worst_ratio").number(), 2, 1e-9);
}

TEST(BenchmarkReport, NamesAMissingPeerOnce) {
  const std::string skipped = R"(", "error_occurred": true, "error_message": "skipped: no header"})";
  const record result =
      report_on(timed_row("a", 1) + R"(, {"name": "b)" + skipped + R"(, {"name": "c)" + skipped);
  ASSERT_EQ(result.sections[0].findings.size(), 1U);
  EXPECT_EQ(result.sections[0].findings[0].name, "b and 1 more");
}

}  // namespace
}  // namespace hashflood::detail
