#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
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

/// A line for each picture, with its buckets between bars.
std::string bucket_strips(const std::vector<detail::diagram>& pictures) {
  std::string text;
  for (const detail::diagram& picture : pictures) {
    text += fmt::format("  {:<24}|", picture.title);
    for (const detail::diagram_line& bucket : picture.lines) {
      std::vector<std::string> keys(bucket.boxes.size());
      std::transform(bucket.boxes.begin(), bucket.boxes.end(), keys.begin(),
                     [](const detail::diagram_box& box) { return box.text; });
      text += (keys.empty() ? " " : detail::join(keys, " ")) + "|";
    }
    text += "\n";
  }
  return text;
}

/// The story in 23 lines of 80 columns.
std::string one_screen(const detail::record& result, const std::string& page) {
  using detail::rendering::wrap;
  const detail::section& story = result.find_section("story");
  const detail::data_table& summary = story.table("summary");
  const std::vector<detail::code_sample>& cures = result.find_section("advice").code;
  return fmt::format(
      "{}\n\nTen keys in ten buckets. The hash is k mod 10, until it becomes a secret:\n{}\n{}:\n{}Both "
      "defenses are secret hashes. On evenly spaced keys, one can beat chance.\n\nEven SHA-256 floods if it "
      "has no secret. In C++, use one of these:\n  {}\n  {}\n\nThe whole story (experiment seed {}): {}\n",
      wrap(result.summary, 0), bucket_strips(story.diagrams), summary.title,
      detail::rendering::tabulate(summary), cures.at(0).code, cures.at(1).code, result.seed->value(),
      wrap(page, 0, any_number));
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
          .summary = "Show the attack and its cure, on one screen and in a web page.",
          .examples = {"hashflood demo --out demo"},
          .options = std::vector<option>{out_option(demo_folder), seed_option()} + result_options(),
          .run = run_demo};
}

}  // namespace hashflood::cli
