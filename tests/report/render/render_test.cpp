#include <gmock/gmock.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/render/chart.hpp>
#include <hashflood/detail/render/layout.hpp>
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
                       .findings = {{text, detail::finding_status::failed, text, text}},
                       .code = {{text, text}}};
  for (const diagram_layout layout :
       {diagram_layout::chains, diagram_layout::levels, diagram_layout::arrays, diagram_layout::columns}) {
    part.diagrams.push_back(
        {layout, text, text, text, text, key_role::crafted, {{text, {{text}}, text}, {text}}});
  }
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
          .sections = {part},
          .verdict_detail = text};
}

detail::record hostile_record() { return record_of(hostile, {{1, -2.5, hostile}, {hostile, 3, "@SUM(A1)"}}); }

TEST(Render, UsersTextStaysTextInEveryFormat) {
  const detail::record result = hostile_record();
  for (const std::string& markup : {render_html(result), render_junit(result)}) {
    EXPECT_THAT(markup, Not(ContainsRegex("<script|]]>")));
    EXPECT_THAT(markup, HasSubstr("&lt;script&gt;"));
  }
  for (const std::string& text :
       {render_html(result), render_junit(result), render_text(result, false), render_csv(result),
        render_markdown(result), detail::write_record(result)}) {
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

TEST(Render, MarkdownMakesNoMarkupLinkOrMentionOfUsersText) {
  const auto as_summary = [](const std::string& text) {
    return render_markdown({.command = "", .title = "t", .summary = text}).substr(6);
  };
  EXPECT_EQ(as_summary("*a* [b](http://c) <i> `d` | @e #1 www.f"),
            R"(\*a\* \[b\](http\://c) &lt;i&gt; \`d\` \| @&#8203;e \#&#8203;1 www\.f)"
            "\n");
  EXPECT_EQ(as_summary("1. a\n- b"), "1\\. a\\\\x0a- b\n");
  EXPECT_EQ(as_summary("    - 1.5"), "\\- 1.5\n");
  const record fenced{
      .command = "", .title = "t", .sections = {{.id = "", .title = "", .code = {{"", "a\n````\n<i>"}}}}};
  EXPECT_THAT(render_markdown(fenced), HasSubstr("`````text\na\n````\n<i>\n`````\n"));
}

TEST(Render, EveryPartOfARecordIsSavedAndReadBack) {
  record result = record_of("plain", {{1, 2, "a"}});
  result.sections[0].folded = true;
  result.sections[0].charts[0].note = "a note";
  result.sections[0].charts[0].roles = {{"a", key_role::defended}};
  const record reread = read_record(write_record(result));
  EXPECT_EQ(render_html(reread), render_html(result));
  EXPECT_THAT(render_html(reread),
              testing::AllOf(HasSubstr("a note"), HasSubstr("solid s2"), HasSubstr("class=\"more\"")));
}

record one_flood_among_passes() {
  section part{.id = "check", .title = "Attacks", .facts = {{"keys", "Keys", "strings"}}};
  for (int number = 0; number < 40; ++number) {
    part.findings.push_back({"attack " + std::to_string(number), finding_status::passed});
  }
  part.findings[20] = {"blocks", finding_status::failed, "verdict:  floods\nattack:   blocks", "flood"};
  return {.command = "check",
          .title = "A check",
          .verdict = "floods",
          .summary = "It floods.",
          .sections = {part}};
}

TEST(Render, FailuresComeFirstAndPassesTakeOneLine) {
  EXPECT_EQ(render_text(one_flood_among_passes(), false),
            "A check\n\nFLOOD  blocks\n  verdict:  floods\n  attack:   blocks\n\n  Keys  strings\n\n"
            "Passed: 39 tests.\n\nVerdict: floods\nIt floods.\n");
  const std::string html = render_html(one_flood_among_passes());
  EXPECT_LT(html.find("FLOOD"), html.find("<section"));
}

TEST(Render, EachJunitFailureHasAMessage) {
  record result = one_flood_among_passes();
  result.sections[0].findings[0].status = finding_status::failed;
  EXPECT_THAT(render_junit(result),
              testing::AllOf(HasSubstr("<failure message=\"It floods.\">"),
                             HasSubstr(R"(<failure message="verdict: floods; attack: blocks">)")));
}

TEST(Render, AnyTableFitsEightyColumnsAndLosesNoValue) {
  replay_source source(experiment_seed{1});
  for (int round = 0; round < 200; ++round) {
    data_table table{"t", "", {}, std::vector<std::vector<cell>>(4)};
    const std::uint64_t columns = 1 + source.next() % 12;
    for (std::uint64_t index = 0; index < columns; ++index) {
      table.columns.push_back({"", "A heading of words"});
      const std::uint64_t length = source.next() % 3 == 0 ? 1 + source.next() % 30 : 0;
      for (std::size_t row = 0; row < table.rows.size(); ++row) {
        const std::uint64_t number = 100 + 10 * index + (index == 0 ? row / 2 : row);
        table.rows[row].push_back(length == 0 ? cell(number)
                                              : cell(join(std::vector(length, std::to_string(number)), " ")));
      }
    }
    const std::string text = tabulate(table);
    for (const std::string& line : lines_of(text)) {
      EXPECT_LE(display_width(line), terminal_width) << text;
    }
    for (const cell& value : table.rows.back()) {
      EXPECT_THAT(text, HasSubstr(value.display().substr(0, 3)));
    }
  }
}

TEST(Charts, ARoleHasOneColourAndShapeWhereverItStands) {
  const auto marks_of = [](chart_kind kind, const std::vector<std::vector<cell>>& rows) {
    const data_table table{"data", "", {{"x", ""}, {"y", ""}, {"keys", ""}}, rows};
    return inline_panels({.kind = kind,
                          .title = "",
                          .table = "data",
                          .x = "x",
                          .y = "y",
                          .series = "keys",
                          .roles = {{"crafted", key_role::crafted}}},
                         table)
        .at(0);
  };
  for (const chart_kind kind : {chart_kind::lines, chart_kind::bars}) {
    const auto red_triangle = ContainsRegex(R"(class="solid s1" d="M[0-9. ]+m0-5l)");
    EXPECT_THAT(marks_of(kind, {{1, 2, "crafted"}}), red_triangle);
    EXPECT_THAT(marks_of(kind, {{1, 2, "a"}, {1, 2, "b"}, {1, 2, "crafted"}}), red_triangle);
    EXPECT_THAT(marks_of(kind, {{1, 2, "a"}, {1, 2, "b"}, {1, 2, "c"}}), Not(ContainsRegex(" s[012]\"")));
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
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path("charts")), {}), 12);
}

}  // namespace
}  // namespace hashflood::detail::rendering
