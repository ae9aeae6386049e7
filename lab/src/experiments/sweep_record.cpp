#include <algorithm>
#include <cctype>
#include <span>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/check/judge_constants.hpp>
#include <hashflood/detail/experiments/sweep_record.hpp>

namespace hashflood::detail {
namespace {

column_role role_of_counts(const std::vector<named_sweep>& sweeps) {
  const bool repeatable = std::all_of(
      sweeps.begin(), sweeps.end(), [](const named_sweep& each) { return each.result.table->is_repeatable; });
  return repeatable ? column_role::count : column_role::info;
}

data_table without_lone_case(data_table table, std::size_t cases) {
  if (cases == 1) {
    table.columns.erase(table.columns.begin());
    for (std::vector<cell>& row : table.rows) {
      row.erase(row.begin());
    }
  }
  return table;
}

data_table operation_table(const sweep& result, column_role counts) {
  data_table table{"operations",
                   fmt::format("Mean {} per operation, at the largest size", result.table->steps),
                   {{"keys", "Keys", column_role::key},
                    {"n", "n", column_role::key},
                    {"insert", "Insert", counts},
                    {"hit", "Hit", counts},
                    {"miss", "Miss", counts}}};
  for (const sweep_series& series : result.series) {
    const sweep_point& last = series.points.back();
    table.rows.push_back(
        {series.label, last.keys, last.costs.insert.steps, last.costs.hit.steps, last.costs.miss.steps});
  }
  return table;
}

data_table trial_table(const sweep& result) {
  data_table table{.id = "trials",
                   .title = "Every trial, with the seed of its keys or of its family member",
                   .columns = {{"keys", "Keys"}, {"n", "n"}, {"seed", "Seed"}, {"cost", "Cost"}},
                   .bulky = true};
  for (const sweep_series& series : result.series) {
    for (const sweep_point& point : series.points) {
      for (const seeded_cost& each : point.trials) {
        table.rows.push_back({series.label, point.keys, to_decimal(each.seed.value()), each.cost});
      }
    }
  }
  return table;
}

/// A real container keeps its hash, so there the chosen one only says which keys to craft.
bool keeps_own_hash(const sweep& result) { return result.table->design == table_design::container; }

std::string title_of(const sweep& result) {
  std::string start = fmt::format("{} on {}", result.attack->name, result.table->name);
  if (result.hash.empty()) {
    return start;
  }
  return start + (keeps_own_hash(result) ? ", with keys crafted against " : ", with the hash ") + result.hash;
}

std::vector<fact> settings_of(const experiment& wanted, const sweep& result) {
  std::vector<fact> facts{
      {"table", "Table", result.table->name},
      {"hash", "Hash", result.hash.empty() || keeps_own_hash(result) ? "the container's own" : result.hash},
      {"attack", "Attack", result.attack->name},
      {"method", "Keys found by", result.method},
      {"family_seeds", "Seeds per defense", wanted.family_seeds}};
  const hash_parameters given = wanted.hash ? wanted.hash->parameters : hash_parameters{};
  const auto digits = [](std::optional<std::uint64_t> value) {
    return value ? cell(to_decimal(*value)) : cell();
  };
  const std::vector<fact> optional{{"multiplier", "Multiplier", digits(given.multiplier)},
                                   {"word_bits", "Word bits", given.word_bits},
                                   {"start", "Start", digits(given.start)},
                                   {"modulus", "Modulus", digits(given.modulus)},
                                   {"key", "Known key", given.key ? cell(to_hex(*given.key)) : cell()},
                                   {"key_bits", "Key bits", wanted.rules.key_bits}};
  std::copy_if(optional.begin(), optional.end(), std::back_inserter(facts),
               [](const fact& known) { return known.value != cell(); });
  return facts;
}

std::string last_cost(const sweep_series& series) { return cell(series.points.back().cost).display(); }

/// The defenses and remedies, by whether they bring the cost back to about that of ordinary keys.
struct cures {
  std::vector<const sweep_series*> working;
  std::vector<const sweep_series*> failing;

  explicit cures(const sweep& result) {
    for (const sweep_series& series : std::span(result.series).subspan(2)) {
      (result.slowdown(series) < checking::flood_slowdown ? working : failing).push_back(&series);
    }
  }

  std::string detail() const {
    if (working.empty()) {
      return failing.empty() ? "" : "even with the defense";
    }
    if (failing.empty()) {
      return working.size() == 1 ? "without a defense; the cure works"
                                 : "without a defense; every cure works";
    }
    return fmt::format("without a defense; {} of {} cures work{}", working.size(),
                       working.size() + failing.size(), working.size() == 1 ? "s" : "");
  }
};

std::string names_and_costs(const std::vector<const sweep_series*>& some) {
  std::vector<std::string> parts;
  parts.reserve(some.size());
  for (const sweep_series* series : some) {
    parts.push_back(
        fmt::format("“{}” ({})", series->label.substr(series->label.find("+ ") + 2), last_cost(*series)));
  }
  return join(parts);
}

std::vector<const sweep_series*> flooding_defenses(const sweep& result) {
  std::vector<const sweep_series*> harmful = cures(result).failing;
  std::erase_if(harmful, [&](const sweep_series* series) { return !result.floods(*series); });
  return harmful;
}

std::string verdict_detail_of(const sweep& result) {
  if (result.floods(result.series[1])) {
    return cures(result).detail();
  }
  return flooding_defenses(result).empty() ? "" : "without a defense, but floods with one";
}

std::string sweep_summary(const sweep& result) {
  const sweep_series& crafted = result.series[1];
  std::string text =
      fmt::format("With {} keys stored, the {} per {} are {} for crafted keys and {} for ordinary ones",
                  with_commas(crafted.points.back().keys), result.table->steps,
                  name_of(result.attack->judged), last_cost(crafted), last_cost(result.series[0]));
  if (!result.floods(crafted)) {
    const std::vector<const sweep_series*> harmful = flooding_defenses(result);
    return text + ", so the table holds against these keys" +
           (harmful.empty() ? "." : "; but they flood it with " + names_and_costs(harmful) + ".");
  }
  const cures tried(result);
  text += tried.working.empty() ? "" : "; the flood is stopped by " + names_and_costs(tried.working);
  text += tried.failing.empty() ? "" : "; the flood is not stopped by " + names_and_costs(tried.failing);
  return text + ".";
}

std::vector<std::string> cautions_on(const sweep& result) {
  const auto beats_the_theory = [](const sweep_series& series) {
    const sweep_point& last = series.points.back();
    return series.role == series_role::defended && last.cost < 0.9 * last.theory.value_or(0);
  };
  if (result.floods(result.series[1])) {
    return std::any_of(result.series.begin(), result.series.end(), beats_the_theory)
               ? std::vector<std::string>{"A defense can cost less than the theory says. The theory is about the mean over all seeds, and this is the median. Most seeds spread evenly spaced keys better than chance, and a few much worse."}
               : std::vector<std::string>();
  }
  std::string text = "This attack did not work. That proves nothing about other keys.";
  if (keeps_own_hash(result) && !result.hash.empty()) {
    text += fmt::format(" The table uses its own hash, not {}; leave out --hash to attack that one.",
                        result.hash);
  }
  return {text};
}

}  // namespace

data_table cost_table(const std::vector<named_sweep>& sweeps, const std::string& cost_label) {
  data_table table{"costs",
                   cost_label + ": the median over the trials, and their range",
                   {{"case", "Case", column_role::key},
                    {"keys", "Keys", column_role::key},
                    {"n", "Keys stored, n", column_role::key},
                    {"buckets", "Buckets"},
                    {"cost", cost_label, role_of_counts(sweeps)},
                    {"theory", "Theory"},
                    {"best", "Best trial"},
                    {"worst", "Worst trial"},
                    {"ns", "Time, ns"}}};
  for (const auto& [name, result] : sweeps) {
    for (const sweep_series& series : result.series) {
      for (const sweep_point& point : series.points) {
        table.rows.push_back({name, series.label, point.keys, point.costs.buckets, point.cost, point.theory,
                              point.best(), point.worst(),
                              point.costs.of(result.attack->judged).nanoseconds});
      }
    }
  }
  return without_lone_case(std::move(table), sweeps.size());
}

chart cost_chart(const std::vector<named_sweep>& sweeps, std::string title) {
  chart picture{.title = std::move(title),
                .table = "costs",
                .x = "n",
                .y = "cost",
                .series = "keys",
                .panel = sweeps.size() > 1 ? "case" : "",
                .theory = "theory",
                .low = "best",
                .high = "worst",
                .log_x = true,
                .log_y = true,
                .note = "Dashed: the theory. Upright lines: from the best random draw to the worst."};
  for (const auto& [name, result] : sweeps) {
    for (const sweep_series& series : result.series) {
      const key_role undefended =
          series.role == series_role::ordinary ? key_role::ordinary : key_role::crafted;
      picture.roles[series.label] = series.role > series_role::crafted ? key_role::defended : undefended;
    }
  }
  return picture;
}

data_table growth_table(const std::vector<named_sweep>& sweeps) {
  data_table table{"growth",
                   "Growth of the cost with n: an exponent of 0 is constant, and 1 is linear",
                   {{"case", "Case", column_role::key},
                    {"keys", "Keys", column_role::key},
                    {"exponent", "Exponent"},
                    {"slowdown", "Slowdown at the largest size"},
                    {"verdict", "Verdict"}}};
  for (const auto& [name, result] : sweeps) {
    for (const sweep_series& series : result.series) {
      const std::string_view verdict = result.floods(series) ? "floods" : "holds";
      table.rows.push_back({name, series.label, series.exponent, result.slowdown(series),
                            series.role == series_role::ordinary ? "control" : verdict});
    }
  }
  return without_lone_case(std::move(table), sweeps.size());
}

record sweep_record(const experiment& wanted, const sweep& result) {
  const std::vector<named_sweep> sweeps{{"", result}};
  std::string cost_label = fmt::format("{} per {}", result.table->steps, name_of(result.attack->judged));
  cost_label[0] = static_cast<char>(std::toupper(cost_label[0]));
  const data_table costs = cost_table(sweeps, cost_label);
  record run = start_record("run", title_of(result), wanted.seed);
  run.verdict = result.floods(result.series[1]) ? "floods" : "holds";
  run.verdict_detail = verdict_detail_of(result);
  run.summary = sweep_summary(result);
  run.sections = {{.id = "experiment",
                   .title = "The experiment",
                   .paragraphs = cautions_on(result),
                   .facts = settings_of(wanted, result),
                   .tables = {costs, operation_table(result, role_of_counts(sweeps)), growth_table(sweeps),
                              trial_table(result)},
                   .charts = {cost_chart(sweeps, cost_label + ", as the table grows")}}};
  return run;
}

}  // namespace hashflood::detail
