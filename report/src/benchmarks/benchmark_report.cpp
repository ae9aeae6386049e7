#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "benchmarks/answers.hpp"

namespace hashflood::detail {
namespace {

std::string other_counters(const benchmark_samples& samples) {
  std::string text;
  for (const auto& [name, value] : samples.counters) {
    if (name != "probes") {
      text += fmt::format("{}{}={}", text.empty() ? "" : " ", name, cell(value).display());
    }
  }
  return text;
}

section all_measurements(const benchmark_run& run, bool beside_answers) {
  section part{
      .id = "measurements",
      .title = "Every measurement",
      .paragraphs = {"Times are medians over the repetitions: of an item where the benchmark counts "
                     "items, and else of an iteration. The spread is the median distance from the median."}};
  data_table times{.id = "times",
                   .title = "Times",
                   .columns = {{"benchmark", "Benchmark", column_role::key},
                               {"ns", "Nanoseconds", column_role::time},
                               {"ns_spread", "Spread"},
                               {"repetitions", "Repetitions"},
                               {"probes", "Probes a hit", column_role::count},
                               {"counters", "Other counters"}},
                   .bulky = beside_answers};
  std::map<std::string, std::vector<std::string>> skipped_for;
  for (const auto& [name, samples] : run.benchmarks) {
    if (samples.error && samples.error->starts_with("skipped")) {
      skipped_for[*samples.error].push_back(name);
    } else if (samples.error) {
      part.findings.push_back({name, finding_status::unmeasured, *samples.error});
    } else {
      const auto probes = samples.counters.find("probes");
      times.rows.push_back({name, samples.typical(), samples.spread(), samples.nanoseconds.size(),
                            probes == samples.counters.end() ? cell() : probes->second,
                            other_counters(samples)});
    }
  }
  for (const auto& [reason, names] : skipped_for) {
    const std::string others = names.size() > 1 ? fmt::format(" and {} more", names.size() - 1) : "";
    part.findings.push_back({names.front() + others, finding_status::skipped, reason});
  }
  if (times.rows.empty()) {
    part.findings.push_back(
        {"something was measured", finding_status::unmeasured, "No benchmark gave a time."});
  }
  part.tables = {times};
  if (!beside_answers) {
    part.charts = {{.kind = chart_kind::bars,
                    .title = "Median times",
                    .table = times.id,
                    .x = "benchmark",
                    .y = "ns",
                    .log_y = true}};
  }
  data_table fits{"fits",
                  "Google Benchmark's closest fit of the total time; caches can make O(N) look like O(NlgN)",
                  {{"benchmark", "Benchmark"}, {"big_o", "Fit"}, {"relative_error", "Relative error"}}};
  for (const auto& [name, candidates] : run.fits) {
    const complexity_fit& fit =
        *std::min_element(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) {
          return a.relative_error.value_or(1) < b.relative_error.value_or(1);
        });
    fits.rows.push_back({name, "O(" + fit.big_o + ")", fit.relative_error});
  }
  if (!fits.rows.empty()) {
    part.tables.push_back(fits);
  }
  return part;
}

}  // namespace

record benchmark_report(const benchmark_run& run) {
  record result{.command = "bench", .title = "Benchmark report", .environment = run.environment};
  const suite_cells cells(run);
  const section costs = defense_cost_answer(cells);
  result.sections = {collapse_answer(cells), costs, choice_answer(costs), attack_cost_answer(cells)};
  std::erase_if(result.sections, [](const section& part) { return part.tables.empty(); });
  result.sections.push_back(all_measurements(run, !result.sections.empty()));
  const section& measurements = result.sections.back();
  result.summary = fmt::format("{} measured; {} skipped or failed.",
                               counted(measurements.tables.front().rows.size(), "benchmark"),
                               run.benchmarks.size() - measurements.tables.front().rows.size());
  return result;
}

}  // namespace hashflood::detail
