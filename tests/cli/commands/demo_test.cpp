#include <span>

#include <gmock/gmock.h>
#include <unistd.h>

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
  const program_result demo = run_hashflood({"demo", "--out", folder.path()});
  ASSERT_EQ(demo.status, 0) << demo.err;
  expect_one_screen(demo);
  const detail::record result = detail::read_record(folder.read("results.json"));
  expect_the_story(result);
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

}  // namespace
}  // namespace hashflood::test
