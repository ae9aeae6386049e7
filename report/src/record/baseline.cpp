#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/record/baseline.hpp>

namespace hashflood::detail {
namespace {

struct comparable_figure {
  double value;
  double spread;
  column_role role;
};

/// Named by where they stand: section, table, the row's keys and the column.
using figure_map = std::map<std::string, comparable_figure>;

void collect_row(const data_table& table, std::size_t row, std::string place, figure_map& figures) {
  for (std::size_t at = 0; at < table.columns.size(); ++at) {
    if (table.columns[at].role == column_role::key) {
      place += " / " + table.rows[row].at(at).exact();
    }
  }
  for (std::size_t at = 0; at < table.columns.size(); ++at) {
    const column& heading = table.columns[at];
    const std::optional<double> value = table.rows[row].at(at).number();
    if (value && (heading.role == column_role::count || heading.role == column_role::time)) {
      const std::optional<std::size_t> spread = table.find_column(heading.id + "_spread");
      // Rows with equal keys pair up in order.
      const std::string name = place + " / " + heading.id;
      const comparable_figure figure{*value, spread ? table.rows[row][*spread].number().value_or(0) : 0,
                                     heading.role};
      if (!figures.emplace(name, figure).second) {
        figures.emplace(fmt::format("{} (row {})", name, row + 1), figure);
      }
    }
  }
}

figure_map figures_of(const record& result) {
  figure_map figures;
  for (const section& part : result.sections) {
    for (const data_table& table : part.tables) {
      for (std::size_t row = 0; row < table.rows.size(); ++row) {
        collect_row(table, row, part.id + " / " + table.id, figures);
      }
    }
  }
  return figures;
}

std::map<std::string, finding_status> statuses_of(const record& result) {
  std::map<std::string, finding_status> statuses;
  for (const section& part : result.sections) {
    for (const finding& tested : part.findings) {
      finding_status& worst = statuses[part.id + " / " + tested.name];
      worst = std::max(worst, tested.status);
    }
  }
  return statuses;
}

bool is_worse(const comparable_figure& a, const comparable_figure& b) {
  const double noise = std::max(least_time_rise * b.value, spreads_of_noise * (a.spread + b.spread));
  return a.value - b.value > (a.role == column_role::time ? noise : 0);
}

struct comparison {
  data_table changes{
      "changes",
      "What changed",
      {{"change", "Change"}, {"what", "What"}, {"baseline", "Baseline"}, {"now", "Now"}, {"ratio", "Ratio"}}};
  std::size_t compared = 0;
  std::size_t regressions = 0;
  std::size_t unmeasured = 0;
  std::size_t absent = 0;

  void compare_figures(const figure_map& current, const figure_map& baseline) {
    for (const auto& [name, before] : baseline) {
      const auto found = current.find(name);
      if (found == current.end()) {
        ++absent;
        continue;
      }
      const comparable_figure& now = found->second;
      const bool worse = is_worse(now, before);
      ++compared;
      regressions += worse ? 1 : 0;
      if (worse || is_worse(before, now)) {
        changes.rows.push_back(
            {worse ? "regression" : "improvement", name, before.value, now.value, now.value / before.value});
      }
    }
  }

  /// A failure that the baseline lacks is a regression, whether the baseline passed or never tried.
  void compare_findings(const record& current, const record& baseline) {
    const std::map<std::string, finding_status> earlier = statuses_of(baseline);
    for (const auto& [name, now] : statuses_of(current)) {
      const auto found = earlier.find(name);
      const finding_status before = found == earlier.end() ? finding_status::skipped : found->second;
      compared += before != finding_status::skipped && now != finding_status::skipped ? 1 : 0;
      if (now > finding_status::passed && now != before) {
        const bool failed = now == finding_status::failed;
        ++(failed ? regressions : unmeasured);
        changes.rows.push_back(
            {failed ? "regression" : "not measured", name, name_of(before), name_of(now), {}});
      }
    }
  }

  finding conclusion() const {
    const std::string name = "no regression against the baseline";
    if (regressions > 0) {
      return {name, finding_status::failed,
              counted(regressions, "regression") + " in " + counted(compared, "comparison") + "."};
    }
    if (compared == 0 || unmeasured > 0) {
      return {name, finding_status::unmeasured,
              unmeasured > 0 ? counted(unmeasured, "result") + " could not be measured this time."
                             : "The result and the baseline have no count, time or finding in common. Counts "
                               "that a secret seed changes from run to run are not compared."};
    }
    return {name, finding_status::passed, "No regression in " + counted(compared, "comparison") + "."};
  }
};

}  // namespace

section compare_with_baseline(const record& current, const record& baseline) {
  if (current.seed && baseline.seed && current.seed != baseline.seed) {
    throw input_error(fmt::format("counts compare only under one seed; make the result again with --seed {}",
                                  baseline.seed->value()));
  }
  comparison found;
  found.compare_figures(figures_of(current), figures_of(baseline));
  found.compare_findings(current, baseline);
  section part{
      .id = "baseline",
      .title = "Against the baseline",
      .paragraphs = {fmt::format("A count regresses when it rises at all. A time regresses when it rises "
                                 "by more than {:.0f}% and by more than {} times the two runs' spreads.",
                                 100 * least_time_rise, spreads_of_noise)},
      .facts = {{"compared", "Compared", found.compared},
                {"regressions", "Regressions", found.regressions},
                {"absent", "Only in the baseline", found.absent}},
      .findings = {found.conclusion()}};
  if (current.title != baseline.title) {
    part.paragraphs.push_back(
        fmt::format("The two may be different experiments: the baseline is {}, and this is {}.",
                    quote(baseline.title), quote(current.title)));
  }
  if (!found.changes.rows.empty()) {
    part.tables.push_back(std::move(found.changes));
  }
  return part;
}

}  // namespace hashflood::detail
