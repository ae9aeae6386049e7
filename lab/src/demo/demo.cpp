#include <functional>

#include <fmt/format.h>

#include <hashflood/detail/demo/demo.hpp>
#include <hashflood/detail/theory/guarantee_limits.hpp>

#include "demo/chapters.hpp"

namespace hashflood::detail {
namespace {

std::string headline(const data_table& summary) {
  const std::size_t row = summary.rows.size() - 1;
  return fmt::format(
      "In this run, crafted keys raised the cost of a lookup in {} from {} comparisons to {}, and a secret "
      "hash brought it back to {}.",
      summary.at(row, "hash").display(), summary.at(row, "ordinary").display(),
      summary.at(row, "crafted").display(), summary.at(row, "defended").display());
}

}  // namespace

record demo_record(std::span<const table_entry> tables, experiment_seed seed,
                   const progress_listener& progress) {
  using sections = std::vector<section>;
  const std::vector<std::pair<std::string_view, std::function<sections()>>> parts{
      {"the attack and the cure", [&] { return opening_story(seed); }},
      {"real hashes", [&] { return sections{real_hashes_chapter(seed)}; }},
      {"real containers", [&] { return sections{containers_chapter(tables, seed)}; }},
      {"attacks on tables",
       [&] {
         return sections{table_attacks_chapter(seed), unhashed_tables_chapter(seed)};
       }},
      {"the grid", [&] { return sections{grid_chapter(seed)}; }},
      {"where the guarantee ends", [&] { return guarantee_limit_sections(seed); }},
  };
  record result = start_record("demo", "Hash flooding: the collapse and its cure", seed);
  for (std::size_t done = 0; done < parts.size(); ++done) {
    if (progress) {
      progress(parts[done].first, done, parts.size());
    }
    for (section& told : parts[done].second()) {
      told.folded = told.folded || done > 0;
      result.sections.push_back(std::move(told));
    }
  }
  result.summary = headline(result.find_section("story").table("summary"));
  return result;
}

}  // namespace hashflood::detail
