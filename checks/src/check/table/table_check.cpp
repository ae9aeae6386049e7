#include "check/table/table_check.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "check/table/sight.hpp"
#include "check/table/table_report.hpp"

namespace hashflood::detail::checking {
namespace {

void add_once(std::vector<std::string>& list, std::string item) {
  if (std::find(list.begin(), list.end(), item) == list.end()) {
    list.push_back(std::move(item));
  }
}

}  // namespace

std::string table_check::blind_spot() {
  viewed_table& whole = through(0);
  const job_result& usual = whole.table.usual_run();
  if (usual.figures.phantoms > absent_keys({}) / 2) {
    throw measurement_error("the table finds ordinary keys that were never inserted");
  }
  if (usual.end != job_end::finished || usual.figures.lost > 0) {
    return "";  // No meter will make this a pass.
  }
  const double per_key = usual.figures.costs[workload::insert]->cost;
  if (all_meters()[session_.meter].for_tables->sees_everything) {
    if (per_key < 1) {
      throw measurement_error("the function does no work for each key");
    }
    return "";
  }
  if (!can_find_a_failure()) {
    return "it never moved";
  }
  return meter_sees_table(whole.attacker) ? "" : "what it counts does not depend on the keys in the table";
}

bool table_check::can_find_a_failure() {
  const readings& costs = through(0).table.usual_run().figures.costs;
  return costs[workload::insert].value_or(reading{}).cost + costs[workload::hit].value_or(reading{}).cost > 0;
}

check_report table_check::run(const attack_choice& choice) {
  report_.not_tried = choice.not_tried;
  for (const attack_round& round : choice.rounds) {
    if (round.attacks.empty()) {
      continue;
    }
    const key_view& view = session_.setup.views[round.view];
    const std::vector<attack_result> results = run_attacks(through(round.view).attacker, round.attacks, {});
    note_tried(results, view);
    const attack_result* deciding = deciding_result(results);
    if (deciding != nullptr && deciding->failed()) {
      return failure(*deciding, view);
    }
    if (deciding != nullptr && !deciding->error.empty()) {
      throw measurement_error(deciding->error);
    }
    results_.insert(results_.end(), results.begin(), results.end());
  }
  return pass();
}

void table_check::note_tried(std::span<const attack_result> results, const key_view& view) {
  for (const attack_result& result : results) {
    if (result.ran()) {
      add_once(report_.tried, std::string(result.attack->name));
    }
    if (!result.not_tried.empty()) {
      const bool is_about_view =
          !view.label.empty() && result.attack->for_subject->needs.is_met_by(through(0).table.can());
      add_once(report_.not_tried, fmt::format("{} ({}{})", result.attack->name,
                                              is_about_view ? view.label + ": " : "", result.not_tried));
    }
  }
}

check_report table_check::failure(attack_result failed, const key_view& view) {
  evidence& found = *failed.found;
  if (found.work == workload::hit_time && found.judged.result == ruling::floods) {
    throw meter_unusable("the time of an operation grows with the table, in code that it misses");
  }
  found.variant = view.label + (view.label.empty() || found.variant.empty() ? "" : ": ") + found.variant;
  // Random whole keys have passed by now.
  if (view.field && failed.attack->name == "ordinary-keys" && found.result == outcome::floods) {
    found.blame = {.cause = view.label + " has little or no effect on where a key goes",
                   .remedy = "Hash every field that == compares, as hashflood::seeded_hash does."};
  }
  report_.text = describe_finding(failed, report_);
  report_.text += describe_replay(failed, view, session_.settings.options.key_folder, call_, report_);
  return report_;
}

check_report table_check::pass() {
  table_subject& table = through(0).table;
  if (const job_result& usual = table.usual_run(); usual.end != job_end::finished || usual.figures.lost > 0) {
    throw measurement_error(usual.end == job_end::finished ? "the table does not hold ordinary keys"
                                                           : "on ordinary keys the run " + usual.death);
  }
  if (report_.tried.empty()) {
    throw measurement_error("no attack was chosen, or none of those chosen could be tried on this table" +
                            (report_.not_tried.empty() ? "" : ": " + report_.not_tried.back()));
  }
  const attack_result* refusal = deciding_result(results_);
  report_.text = refusal != nullptr ? describe_finding(*refusal, report_)
                                    : describe_pass(table.sizes(), results_, report_);
  report_.basis = refusal != nullptr ? pass_basis::cap : basis();
  if (all_meters()[session_.meter].for_tables->host_words != nullptr &&
      report_.basis == pass_basis::seed_per_process) {
    report_.not_tried.emplace_back("a seed from the clock (this meter starts processes too slowly)");
  }
  if (session_.settings.options.require_defense && report_.basis == pass_basis::no_attack_worked) {
    report_.result = outcome::no_defense;
    report_.remedy =
        "Hash the whole key with a keyed function, such as hashflood::seeded_hash, or use a balanced tree.";
  }
  report_.text += describe_basis(report_);
  return report_;
}

pass_basis table_check::basis() {
  adversary& attacker = through(0).attacker;
  // A skip list or a treap has random choices too, but they are no seed of a hash.
  if (attacker.is_a_tree()) {
    return pass_basis::tree;
  }
  const placing placed = attacker.placing_of_ordinary_keys();
  if (placed == placing::differs_by_instance || placed == placing::differs_by_process) {
    return placed == placing::differs_by_instance ? pass_basis::seed_per_instance
                                                  : pass_basis::seed_per_process;
  }
  const auto levelled_off = [](const attack_result& result) {
    return std::any_of(result.slowdowns.begin(), result.slowdowns.end(), [](const evidence& each) {
      return each.work != workload::memory && each.judged.plateau > 1;
    });
  };
  const bool is_bounded = attacker.target().can().parses
                              ? std::any_of(results_.begin(), results_.end(), levelled_off)
                              : harm_of_collisions(attacker) == collision_harm::bounded;
  return is_bounded ? pass_basis::tree : pass_basis::no_attack_worked;
}

}  // namespace hashflood::detail::checking
