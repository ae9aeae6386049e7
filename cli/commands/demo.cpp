#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <hashflood/detail/demo/demo.hpp>
#include <hashflood/detail/experiments/real_containers.hpp>
#include <hashflood/detail/render/layout.hpp>

#include "commands/commands.hpp"
#include "options/report_folder.hpp"
#include "options/result_output.hpp"
#include "options/seed_option.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

constexpr const char* demo_folder = "hashflood-demo";

/// One line for each case, with a character for each bucket.
std::string bucket_strips(const detail::data_table& buckets) {
  constexpr std::array<std::string_view, 9> heights{"·", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  std::string text;
  for (std::size_t row = 0; row < buckets.rows.size();) {
    const detail::cell& name = buckets.at(row, "case");
    text += fmt::format("  {:<26}", name.display());
    std::size_t fullest = 0;
    for (; row < buckets.rows.size() && buckets.at(row, "case") == name; ++row) {
      const auto keys = static_cast<std::size_t>(buckets.at(row, "keys").number().value());
      text += heights[std::min(keys, heights.size() - 1)];
      fullest = std::max(fullest, keys);
    }
    text += fmt::format(" most {:>2}\n", fullest);
  }
  return text;
}

/// The opening story in 24 lines of 80 columns.
std::string one_screen(const detail::record& result, const std::string& page) {
  const detail::section& story = result.find_section("story");
  const detail::data_table& buckets = story.table("buckets");
  const detail::data_table& summary = story.table("summary");
  const detail::data_table& multiplier = result.find_section("random-multiplier").table("costs");
  return fmt::format("{}\n\n{}:\n{}\n{}:\n{}\n{}\n\nCurves and more attacks (experiment seed {}): {}\n",
                     detail::rendering::wrap(story.paragraphs.front(), 0), buckets.title,
                     bucket_strips(buckets), summary.title, detail::rendering::tabulate(summary),
                     detail::rendering::wrap(
                         fmt::format("A random a does not save a·k mod m. {}: {} keys visited with a fixed "
                                     "a, and {} with a secret one.",
                                     multiplier.title, multiplier.at(1, "cost").display(),
                                     multiplier.at(2, "cost").display()),
                         0),
                     result.seed->value(), detail::rendering::wrap(page, 0, any_number));
}

exit_code run_demo(const arguments& given) {
  const experiment_seed seed = seed_from(given);
  result_output output(given);
  report_folder folder(given, demo_folder);
  const detail::record result = detail::demo_record(detail::all_tables(), seed, terminal_progress());
  folder.save(result);
  output.deliver(result, one_screen(result, folder.page_path()));
  return exit_code::done;
}

}  // namespace

command demo_command() {
  return {.name = "demo",
          .summary = "Tell the whole story: one screen here, and all of it in one page.",
          .examples = {"hashflood demo --out demo"},
          .options = std::vector<option>{out_option(demo_folder), seed_option()} + result_options(),
          .run = run_demo};
}

}  // namespace hashflood::cli
