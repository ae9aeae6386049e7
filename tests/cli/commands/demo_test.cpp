#include <span>

#include <gmock/gmock.h>
#include <unistd.h>

#include <hashflood/detail/io/input_file.hpp>
#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/text.hpp>

#include "support/run_hashflood.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::test {
namespace {

using detail::cell;

void expect_one_screen(const program_result& demo) {
  const std::vector<std::string> lines = demo.lines();
  EXPECT_LE(lines.size(), 23);
  // The last line holds the user's own path.
  for (const std::string& line : std::span(lines).first(lines.size() - 1)) {
    EXPECT_LE(detail::display_width(line), 80) << line;
  }
}

void expect_the_story(const detail::record& result) {
  const detail::data_table& summary = result.find_section("story").table("summary");
  ASSERT_EQ(summary.rows.size(), 4);
  for (std::size_t row = 0; row < summary.rows.size(); ++row) {
    EXPECT_LT(summary.at(row, "ordinary").number(), 1.65);
    EXPECT_EQ(summary.at(row, "crafted"), cell(8192.5));
    EXPECT_LT(summary.at(row, "defended").number(), 1.65);
  }
  EXPECT_EQ(result.find_section("random-multiplier").table("costs").at(2, "luckiest"), cell(1024.5));
  EXPECT_EQ(worst_status(result), detail::finding_status::passed);
}

void expect_real_keys_and_advice(const detail::record& result) {
  const std::vector<detail::diagram>& pictures = result.sections.front().diagrams;
  ASSERT_EQ(pictures.size(), 3);
  EXPECT_EQ(pictures[1].lines.at(7).boxes.size(), 10);
  EXPECT_EQ(pictures[1].lines.at(7).boxes.at(1).text, "17");
  for (const detail::diagram_line& bucket : pictures[2].lines) {
    EXPECT_LE(bucket.boxes.size(), 3);
  }
  EXPECT_THAT(result.find_section("advice").code.at(0).code, testing::HasSubstr("seeded_hash"));
}

void expect_every_mark_of_the_story_to_have_a_role(const detail::record& result) {
  for (const detail::section& part : result.sections) {
    for (const detail::chart& picture : part.folded ? std::vector<detail::chart>() : part.charts) {
      const detail::data_table& data = part.table(picture.table);
      for (std::size_t row = 0; row < data.rows.size(); ++row) {
        EXPECT_TRUE(picture.roles.contains(
            data.at(row, picture.series.empty() ? picture.x : picture.series).display()))
            << part.id;
      }
    }
  }
}

void expect_the_grid(const detail::data_table& grid) {
  for (std::size_t row = 0; row < grid.rows.size(); ++row) {
    const bool is_sound =
        grid.at(row, "defense") != cell("none") && grid.at(row, "defense") != cell("linear");
    if (is_sound && grid.at(row, "attack") != cell("deletion-markers")) {
      EXPECT_LT(grid.at(row, "slowdown").number(), 3) << "row " << row;
    }
  }
  EXPECT_GT(grid.at(0, "slowdown").number(), 50);
}

std::string audit_in_chromium(const scratch_folder& folder) {
  std::filesystem::copy_file(PAGE_AUDIT, folder.path("audit.html"));
  std::vector<std::string> browser{"chromium",
                                   "--headless",
                                   "--disable-gpu",
                                   "--disable-quic",
                                   "--no-first-run",
                                   "--disable-background-networking",
                                   "--disable-component-update",
                                   "--disable-sync",
                                   "--allow-file-access-from-files",
                                   "--user-data-dir=" + folder.path("profile"),
                                   "--dump-dom",
                                   "file://" + folder.path("audit.html")};
  if (geteuid() == 0) {
    browser.emplace_back("--no-sandbox");
  }
  const std::string page = run_program(browser).out;
  return page.substr(0, page.find("</pre>"));
}

// One test, because the demo takes seconds. The browser comes last, so that its absence skips nothing else.
TEST(UnsanitizedDemo, TellsTheStoryOnOneScreenAndOneReadablePage) {
  const scratch_folder folder;
  const program_result demo = run_hashflood({"demo", "--out", folder.path(), "--charts", folder.path()});
  ASSERT_EQ(demo.status, 0) << demo.err;
  expect_one_screen(demo);
  const detail::record result = detail::read_record(folder.read("results.json"));
  expect_the_story(result);
  expect_real_keys_and_advice(result);
  expect_every_mark_of_the_story_to_have_a_role(result);
#if defined(__GLIBCXX__)
  EXPECT_TRUE(folder.read("growth.svg") == detail::read_file(README_PICTURE, 1 << 20))
      << "copy growth.svg from `demo --charts` to docs/";
#endif
  expect_the_grid(result.find_section("grid").table("grid"));
  const std::string page = folder.read("report.html");
  for (const char* fetch : {"<script", "<link", "<img", "src=", "url(", "@import", "://"}) {
    EXPECT_EQ(page.find(fetch), std::string::npos) << fetch;
  }
  EXPECT_TRUE(run_hashflood({"report", folder.path("results.json"), "--format", "html"}).out == page);
  if (!is_installed("chromium")) {
    GTEST_SKIP() << "chromium is not installed";
  }
  EXPECT_THAT(audit_in_chromium(folder), testing::ContainsRegex(">[1-9][0-9] charts, 0 faults"));
}

TEST(UnsanitizedTracePage, IsReadableForEveryTable) {
  if (!is_installed("chromium")) {
    GTEST_SKIP() << "chromium is not installed";
  }
  const scratch_folder folder;
  std::vector<std::string> report{"report", "--format", "html", "--output", folder.path("report.html")};
  for (const std::string table : {"chained", "double-hashing", "perfect", "skip-list"}) {
    const std::string trace = "trace --hash division --buckets 10 --defense --format json --table " + table;
    report.push_back(
        folder.write(table, run_hashflood(words_of(trace), "7\n17\n27\n1234567\n37\n47\nfind 57").out));
  }
  ASSERT_EQ(run_hashflood(report).status, 0);
  EXPECT_THAT(audit_in_chromium(folder), testing::ContainsRegex(">[1-9][0-9] charts, 0 faults"));
}

}  // namespace
}  // namespace hashflood::test
