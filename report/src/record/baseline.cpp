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
  cell shown;
};

/// Named by where they stand: section, table, the row's keys and the column.
using figure_map = std::map<std::string, comparable_figure>;

/// The verdict of an experiment repeats even where a secret seed changes its counts, so it is compared too.
std::optional<double> comparable_value(const column& heading, const cell& value) {
  if (heading.id == "verdict" && (value == cell("holds") || value == cell("floods"))) {
    return value == cell("floods") ? 1 : 0;
  }
  return heading.role == column_role::count || heading.role == column_role::time ? value.number()
                                                                                 : std::nullopt;
}

void collect_row(const data_table& table, std::size_t row, std::string place, figure_map& figures) {
  for (std::size_t at = 0; at < table.columns.size(); ++at) {
    if (table.columns[at].role == column_role::key) {
      place += " / " + table.rows[row].at(at).exact();
    }
  }
  for (std::size_t at = 0; at < table.columns.size(); ++at) {
    const column& heading = table.columns[at];
    if (const std::optional<double> value = comparable_value(heading, table.rows[row].at(at))) {
      const std::optional<std::size_t> spread = table.find_column(heading.id + "_spread");
      // Rows with equal keys pair up in order.
      const std::string name = place + " / " + heading.id;
      const comparable_figure figure{*value, spread ? table.rows[row][*spread].number().value_or(0) : 0,
                                     heading.role, table.rows[row][at]};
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
      // Records of release 0.1.0 have another name for the finding of `analyze`.
      const std::string name = tested.name == "the test for a flood" ? "flood check" : tested.name;
      finding_status& worst = statuses[part.id + " / " + name];
      worst = std::max(worst, tested.status);
    }
  }
  return statuses;
}

bool is_worse(const comparable_figure& a, const comparable_figure& b) {
  const double noise = std::max(least_time_rise * b.value, spreads_of_noise * (a.spread + b.spread));
  return a.value - b.value > (a.role == column_role::time ? noise : 0);
}

std::string describe_rise(const comparable_figure& before, const comparable_figure& now) {
  if (!now.shown.number()) {
    return fmt::format("It was “{}”, and is now “{}”.", before.shown.display(), now.shown.display());
  }
  const bool look_alike = before.shown.display() == now.shown.display();
  const auto spelt = [&](const cell& figure) { return look_alike ? figure.exact() : figure.display(); };
  const bool has_factor = before.value > 0 && now.value > 1.01 * before.value;
  return fmt::format("It rose from {} to {}{}.", spelt(before.shown), spelt(now.shown),
                     has_factor ? ", a factor of " + cell(now.value / before.value).display() : "");
}

struct comparison {
  data_table changes{.id = "changes",
                     .title = "What changed",
                     .columns = {{"change", "Change"},
                                 {"what", "What"},
                                 {"baseline", "Baseline"},
                                 {"now", "Now"},
                                 {"ratio", "Ratio"}},
                     .bulky = true};
  std::vector<finding> regressions;
  std::vector<finding> unmeasured;
  std::size_t compared = 0;
  std::size_t improvements = 0;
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
      if (worse) {
        regressions.push_back({name, finding_status::failed, describe_rise(before, now), "regression"});
      } else if (is_worse(before, now)) {
        ++improvements;
      } else {
        continue;
      }
      changes.rows.push_back({worse ? "regression" : "improvement", name, before.shown, now.shown,
                              now.shown.number() ? cell(now.value / before.value) : cell()});
    }
  }

  /// A failure that the baseline lacks is a regression, whether the baseline passed or never tried.
  void compare_findings(const record& current, const record& baseline) {
    const std::map<std::string, finding_status> earlier = statuses_of(baseline);
    for (const auto& [name, now] : statuses_of(current)) {
      const auto found = earlier.find(name);
      const finding_status before = found == earlier.end() ? finding_status::skipped : found->second;
      const bool is_new_fault = now > finding_status::passed && now != before;
      compared +=
          is_new_fault || (before != finding_status::skipped && now != finding_status::skipped) ? 1 : 0;
      if (is_new_fault && now == finding_status::failed) {
        regressions.push_back({name, now, "It fails now, and did not fail in the baseline.", "regression"});
        changes.rows.push_back({"regression", name, name_of(before), name_of(now), {}});
      } else if (is_new_fault) {
        unmeasured.push_back({name, now, "It could not be measured this time."});
        changes.rows.push_back({"not measured", name, name_of(before), name_of(now), {}});
      }
    }
  }
};

}  // namespace

std::string comparison_summary(const section& comparison) {
  const auto count = [&](std::string_view id) {
    return static_cast<std::uint64_t>(comparison.fact_value(id).number().value_or(0));
  };
  if (count("regressions") > 0) {
    return fmt::format("{} of {} got worse since the baseline.", with_commas(count("regressions")),
                       counted(count("compared"), "result"));
  }
  if (count("unmeasured") > 0) {
    return counted(count("unmeasured"), "result") + " could not be measured this time.";
  }
  return count("compared") == 0
             ? "Nothing was compared: the result and the baseline have no count, time or verdict in common."
             : fmt::format(
                   "Nothing got worse since the baseline, in {}{}.", counted(count("compared"), "result"),
                   count("absent") == 0
                       ? ""
                       : fmt::format("; {} more are only in the baseline", with_commas(count("absent"))));
}

section compare_with_baseline(const record& current, const record& baseline) {
  if (current.seed && baseline.seed && current.seed != baseline.seed) {
    throw input_error(fmt::format("counts compare only under one seed; make the result again with --seed {}",
                                  baseline.seed->value()));
  }
  comparison found;
  found.compare_figures(figures_of(current), figures_of(baseline));
  found.compare_findings(current, baseline);
  section part{.id = "baseline",
               .title = "Against the baseline",
               .paragraphs = {fmt::format(
                   "Any rise of a count is a regression. A time must rise by more than {:.0f}%, "
                   "and by more than {} times the spreads of the two runs together.",
                   100 * least_time_rise, spreads_of_noise)},
               .facts = {{"compared", "Compared", found.compared},
                         {"regressions", "Regressions", found.regressions.size()},
                         {"improvements", "Improvements", found.improvements},
                         {"unmeasured", "Not measured this time", found.unmeasured.size()},
                         {"absent", "Only in the baseline", found.absent}},
               .findings = found.regressions};
  part.findings.insert(part.findings.end(), found.unmeasured.begin(), found.unmeasured.end());
  if (part.findings.empty()) {
    part.findings = {{"comparison with the baseline",
                      found.compared == 0 ? finding_status::unmeasured : finding_status::passed,
                      comparison_summary(part)}};
  }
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
