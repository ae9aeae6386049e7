#include "check/table/table_report.hpp"

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

#include "check/bug_report.hpp"
#include "check/key_files.hpp"
#include "check/table/chosen_attacks.hpp"
#include "check/table/views.hpp"

namespace hashflood::detail::checking {

std::string describe_finding(const attack_result& deciding, check_report& report) {
  const evidence& found = *deciding.found;
  report.result = found.result;
  report.attack = deciding.attack->name;
  report.workload = name_of(found.work);
  report.keys = found.keys;
  report.exponent = found.judged.exponent;
  report.cause = found.blame.cause;
  report.remedy = found.blame.remedy;
  if (!found.judged.curve.empty()) {
    report.cost = found.judged.curve.back().cost;
    report.control_cost = found.judged.curve.back().control;
  }
  return bug_report(*deciding.attack, found);
}

// A full disk must not turn a verdict into an error.
std::string describe_replay(const attack_result& failed, const key_view& view, const std::string& folder,
                            const check_call& call, check_report& report) {
  std::string setting = fmt::format("{}={}", attack_variable, shell_word(report.attack));
  std::string where;
  try {
    report.key_file = save_keys(view.whole, whole_keys(view, failed.found->key_set), folder, report.attack);
    where = printable(report.key_file);
    if (failed.attack->for_subject->replays_from_keys && !view.fills_units) {
      setting = fmt::format("{}={}", replay_variable, shell_word(report.key_file));
    }
  } catch (const input_error& error) {
    where = fmt::format("not saved: {}", error.what());
  }
  return fmt::format("keys:     {}\nreplay:   {} {}\n", where, setting, call.command());
}

std::string describe_pass(const size_plan& sizes, std::span<const attack_result> results,
                          check_report& report) {
  report.result = outcome::resists;
  const std::string slowdown = describe_worst_slowdown(results);
  for (const attack_result& result : results) {
    for (const evidence& each : result.slowdowns) {
      report.bounded_slowdown = std::max(report.bounded_slowdown.value_or(0), each.judged.slowdown);
    }
  }
  return labelled("result:", fmt::format("No attack flooded the table, at n = {} to {}. This is no proof.",
                                         with_commas(sizes.screening), with_commas(sizes.sizes.back()))) +
         (slowdown.empty() ? "" : labelled("", slowdown));
}

std::string describe_basis(const check_report& report) {
  constexpr std::array bases{
      "only that no attack worked: the subject showed neither a secret nor a bound on its worst case",
      "a seed per instance: two tables of one process place the same keys differently",
      "a seed per process: two fresh processes place the same keys differently",
      "a tree, or a like bound: no secret showed, but the cost of colliding keys levels off",
      "a cap: the subject turns colliding keys away"};
  std::string text = labelled("rests on:", bases.at(static_cast<std::size_t>(report.basis)));
  if (report.result == outcome::no_defense) {
    text += labelled("remedy:", report.remedy);
  }
  text += labelled("tried:", join(report.tried));
  return report.not_tried.empty() ? text : text + labelled("untried:", join(report.not_tried));
}

}  // namespace hashflood::detail::checking
