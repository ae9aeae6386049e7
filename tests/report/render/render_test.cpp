#include <gmock/gmock.h>

#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/render/chart.hpp>
#include <hashflood/detail/render/render.hpp>

#include "render/charts/axis.hpp"
#include "support/run_program.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::detail::rendering {
namespace {

using detail::cell;
using detail::chart_kind;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

constexpr const char* hostile = "=1+1,\"<script>alert('x')</script>]]>&\x1B[2J\xFF";

detail::record record_of(const std::string& text, const std::vector<std::vector<cell>>& rows) {
  detail::section part{.id = text,
                       .title = text,
                       .paragraphs = {text},
                       .facts = {{text, text, text}},
                       .tables = {{"data", text, {{"x", text}, {"y", text}, {text, text}}, rows}},
                       .findings = {{text, detail::finding_status::failed, text}}};
  for (const chart_kind kind : {chart_kind::lines, chart_kind::bars, chart_kind::buckets, chart_kind::grid}) {
    for (const bool logarithmic : {false, true}) {
      part.charts.push_back({.kind = kind,
                             .title = text,
                             .table = "data",
                             .x = "x",
                             .y = "y",
                             .series = text,
                             .panel = text,
                             .theory = "y",
                             .log_x = logarithmic,
                             .log_y = logarithmic});
    }
  }
  return {.command = text,
          .title = text,
          .verdict = text,
          .summary = text,
          .environment = part.facts,
          .sections = {part}};
}

detail::record hostile_record() { return record_of(hostile, {{1, -2.5, hostile}, {hostile, 3, "@SUM(A1)"}}); }

TEST(Render, UsersTextStaysTextInEveryFormat) {
  const detail::record result = hostile_record();
  for (const std::string& markup : {render_html(result), render_junit(result)}) {
    EXPECT_THAT(markup, Not(ContainsRegex("<script|]]>")));
    EXPECT_THAT(markup, HasSubstr("&lt;script&gt;"));
  }
  for (const std::string& text : {render_html(result), render_junit(result), render_text(result, false),
                                  render_csv(result), detail::write_record(result)}) {
    EXPECT_EQ(text.find_first_of("\x1B\xFF"), std::string::npos);
  }
}

TEST(Render, CsvHoldsNoFormulaAndKeepsNegativeNumbers) {
  const std::string csv = render_csv(hostile_record());
  EXPECT_THAT(csv, HasSubstr(R"(,1,-2.5,"'=1+1,""<script>)"));
  EXPECT_THAT(csv, HasSubstr(",'@SUM(A1)"));
  EXPECT_THAT(csv, Not(ContainsRegex("(^|,|\n)\"?[=@+]")));
}

TEST(Render, JunitAndSvgAreWellFormedXml) {
  if (!test::is_installed("xmllint")) {
    GTEST_SKIP() << "xmllint is not installed";
  }
  const detail::record result = hostile_record();
  const auto query = [](const std::string& xml, const std::string& path) {
    return test::run_program({"xmllint", "--xpath", path, "-"}, xml).lines();
  };
  EXPECT_THAT(query(render_junit(result), "concat(/testsuites/@failures, count(//testcase/failure))"),
              testing::ElementsAre("11"));
  for (const detail::chart& picture : result.sections[0].charts) {
    EXPECT_THAT(query(standalone_svg(picture, result.sections[0].tables[0]), "local-name(/*)"),
                testing::ElementsAre("svg"));
  }
}

TEST(Render, ColourComesOnlyOnRequest) {
  const detail::record result = record_of("plain", {});
  EXPECT_THAT(render_text(result, true), HasSubstr("\x1B[1;31m"));
  EXPECT_THAT(render_text(result, false), Not(HasSubstr("\x1B")));
}

TEST(Charts, DegenerateDataDrawsWithFiniteCoordinates) {
  const std::vector<std::vector<std::vector<cell>>> cases{{},
                                                          {{5, 5, "a"}},
                                                          {{0, 0, "a"}, {1, 0, "a"}},
                                                          {{1, {}, "a"}},
                                                          {{-1e308, 1e308, "a"}, {1e-320, -4, "a"}}};
  for (const auto& rows : cases) {
    const std::string html = render_html(record_of("t", rows));
    EXPECT_THAT(html, Not(ContainsRegex("[-\" ,M](nan|inf)")));
    EXPECT_EQ(html.find("No data to draw.") != std::string::npos, rows.empty() || !rows[0][1].number());
  }
}

TEST(Charts, ALogAxisGivesZeroAPlaceOfItsOwn) {
  const axis scale({0, 1, 1000}, true);
  std::vector<std::string> labels;
  for (const tick& mark : scale.ticks()) {
    labels.push_back(mark.label);
  }
  EXPECT_THAT(labels, testing::ElementsAre("0", "1", "10", "100", "1k"));
  EXPECT_EQ(scale.share(0), 0);
  EXPECT_GT(scale.share(1), 0.1);
  EXPECT_NEAR(axis({500}, true).share(500), 0.5, 1e-9);
}

TEST(Charts, AFileNameCannotLeaveItsFolder) {
  const test::scratch_folder folder;
  save_charts(record_of("../up", {}), folder.path("charts"));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path("charts")), {}), 8);
}

}  // namespace
}  // namespace hashflood::detail::rendering
