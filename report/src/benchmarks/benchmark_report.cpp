#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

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
      .paragraphs = {"Each time is the median of the repetitions. It is per item where the benchmark counts "
                     "items, and else per iteration. The spread is the median distance from that median."},
      .folded = beside_answers};
  data_table times{.id = "times",
                   .title = "Times",
                   .columns = {{"benchmark", "Benchmark", column_role::key},
                               {"ns", "Nanoseconds", column_role::time},
                               {"ns_spread", "Spread"},
                               {"repetitions", "Repetitions"},
                               {"probes", "Probes per hit", column_role::count},
                               {"counters", "Other counters"}}};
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
    part.findings.push_back({names.front() + others, finding_status::skipped,
                             std::string(trim(reason.substr(reason.find(':') + 1)))});
  }
  if (times.rows.empty()) {
    part.findings.push_back({"the benchmarks", finding_status::unmeasured, "No benchmark gave a time."});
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
  return part;
}

}  // namespace

record benchmark_report(const benchmark_run& run) {
  record result{.command = "bench", .title = "Benchmark report", .environment = run.environment};
  const suite_cells cells(run);
  const section costs = defense_cost_answer(cells);
  section collapse = collapse_answer(cells);
  section choice = choice_answer(costs);
  std::vector<std::string> answers;
  for (section* part : {&collapse, &choice}) {
    if (!part->tables.empty() && !part->paragraphs.empty()) {
      answers.push_back(part->paragraphs.front());
      part->paragraphs.erase(part->paragraphs.begin());
    }
  }
  // The choice is one short table, so the collapse starts on the first screen too.
  result.sections = {choice, collapse, costs, attack_cost_answer(cells)};
  std::erase_if(result.sections, [](const section& part) { return part.tables.empty(); });
  result.sections.push_back(all_measurements(run, !result.sections.empty()));
  const std::size_t measured = result.sections.back().tables.front().rows.size();
  const std::size_t missing = run.benchmarks.size() - measured;
  if (answers.empty() || worst_status(result) != finding_status::passed) {
    answers.push_back(fmt::format("Measured {}{}.", counted(measured, "benchmark"),
                                  missing == 0 ? "" : fmt::format("; {} more gave no time", missing)));
  }
  result.summary = join(answers, " ");
  return result;
}

}  // namespace hashflood::detail
