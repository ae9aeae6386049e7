#include "check/program/program_record.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr std::array program_workloads{workload::insert, workload::hit};

std::string shell_line(std::vector<std::string> words) {
  std::transform(words.begin(), words.end(), words.begin(), shell_word);
  return join(words, " ");
}

finding_status status_of(outcome result) {
  if (result == outcome::resists || result == outcome::refused_cleanly) {
    return finding_status::passed;
  }
  return result == outcome::could_not_measure ? finding_status::unmeasured : finding_status::failed;
}

std::string finding_name(const attack_notes& attack, workload work) {
  return fmt::format("{}: {}", attack.name, name_of(work));
}

std::string summary_of(const attack_notes& attack, const evidence& found) {
  const std::string start =
      fmt::format("On {} from the attack {}, ", counted(found.keys, "key"), attack.name);
  if (found.costs.empty()) {
    return start + found.remark + ".";
  }
  return start + fmt::format("a key cost {:.1f} times as much as an ordinary one, and more as n grew.",
                             found.costs.back().ratio());
}

std::vector<data_table> empty_tables() {
  const column attack{"attack", "attack", column_role::key};
  const column variant{"variant", "variant", column_role::key};
  const column time{"cpu_ms", "CPU ms"};
  const column control_time{"control_cpu_ms", "control ms"};
  return {{"attacks",
           "Screening by CPU time: each attack's dearest key set, start-up included",
           {attack, {"key_sets", "key sets"}, {"keys", "keys"}, time, control_time}},
          {.id = "screening",
           .title = "Screening by CPU time: every key set",
           .columns = {attack, variant, {"keys", "keys"}, time, control_time},
           .bulky = true},
          {.id = "costs",
           .title = "Metered cost a key, start-up taken off",
           .columns = {attack,
                       variant,
                       {"workload", "workload", column_role::key},
                       {"keys", "keys", column_role::key},
                       {"cost", "cost"},
                       {"control_cost", "control"},
                       {"ratio", "ratio"},
                       {"unit", "unit"}},
           .bulky = true}};
}

}  // namespace

program_record::program_record(const program_request& request)
    : request_(request), section_{.id = "check", .title = "Attacks", .tables = empty_tables()} {
  section_.facts = {{"keys", "Keys",
                     request.space.kind() == key_kind::integer
                         ? fmt::format("integers below 2^{}", request.space.bits)
                         : "strings"}};
}

void program_record::describe_meter(const program_runner& runner) {
  const bool hardware = runner.meter() == program_meter::instructions;
  const char* counter = hardware ? "instructions (hardware counter)" : "instructions (valgrind)";
  meters_.emplace_back(runner.counts() ? counter : "CPU time (noisy)");
  section_.facts.resize(1);  // The keys stay.
  section_.facts.push_back({"meter", "Meter", join(meters_, ", then ")});
  section_.facts.push_back({"noisy", "Noisy", !runner.counts()});
  if (!runner.passed_over().empty()) {
    section_.paragraphs = {fmt::format("{} are {}, because {}.",
                                       meters_.size() == 1 ? "Costs" : "The later costs",
                                       runner.counts() ? "counted by valgrind" : "CPU time, which is noisy",
                                       join(runner.passed_over(), ", and "))};
  }
  if (runner.program().words != request_.command) {
    section_.facts.push_back({"started_as", "Started as", shell_line(runner.program().words)});
  }
}

void program_record::add(const attack_notes& attack, const examination& seen, const program_runner& runner) {
  if (seen.screened.empty() && !seen.came_to_nothing.empty()) {
    ++attacks_run_;
    return add_alike(attack, finding_status::passed, seen.came_to_nothing);
  }
  if (seen.screened.empty()) {
    return skip(attack, "it has no keys that fit the rules and that the program takes");
  }
  ++attacks_run_;
  caveats_ += seen.caveat.empty() ? "" : " " + seen.caveat;
  const std::string_view unit = runner.counts() ? "instructions" : "ns (noisy)";
  const screening dearest = *std::max_element(
      seen.screened.begin(), seen.screened.end(), [](const screening& a, const screening& b) {
        return a.seconds * b.control_seconds < b.seconds * a.control_seconds;
      });
  section_.tables[0].rows.push_back({attack.name, seen.screened.size(), dearest.keys, 1e3 * dearest.seconds,
                                     1e3 * dearest.control_seconds});
  for (const screening& each : seen.screened) {
    section_.tables[1].rows.push_back(
        {attack.name, each.variant, each.keys, 1e3 * each.seconds, 1e3 * each.control_seconds});
  }
  for (const metered_cost& each : seen.metered) {
    section_.tables[2].rows.push_back({attack.name, each.variant, name_of(each.work), each.point.keys,
                                       each.point.cost, each.point.control, each.point.ratio(), unit});
  }
  for (const workload work : program_workloads) {
    const auto found = std::find_if(seen.found.begin(), seen.found.end(),
                                    [&](const evidence& each) { return each.work == work; });
    finding tested{finding_name(attack, work), finding_status::passed};
    if (found != seen.found.end()) {
      tested.status = status_of(found->result);
      tested.message = report_of(attack, *found, unit);
      consider(found->result, summary_of(attack, *found));
    } else if (work == workload::hit && !runner.takes_repeats()) {
      tested = {tested.name, finding_status::skipped, "the program does not take a key twice"};
    } else if (!seen.found.empty() &&
               std::none_of(seen.metered.begin(), seen.metered.end(),
                            [&](const metered_cost& each) { return each.work == work; })) {
      tested = {tested.name, finding_status::skipped, "the other workload had the outcome already"};
    }
    section_.findings.push_back(std::move(tested));
  }
}

std::string program_record::report_of(const attack_notes& attack, const evidence& found,
                                      std::string_view unit) const {
  std::string text =
      fmt::format("verdict:  {}\n{}", to_string(found.result), bug_report(attack, found, unit));
  if (found.result == outcome::refused_cleanly) {
    return text;
  }
  std::string how = "--attack " + shell_word(attack.name);
  std::string where;
  try {
    where = save_keys(request_.space, found.key_set, request_.key_folder, attack.name);
    // Ordinary keys have no control to be replayed against, and a clock's keys go stale.
    how =
        attack.name == "ordinary-keys" || attack.name == "clock-seed" ? how : "--replay " + shell_word(where);
  } catch (const input_error& error) {
    where = fmt::format("not saved: {}", error.what());
  }
  if (how.starts_with("--attack") && !request_.hash_command.empty()) {
    how += " --hash-command " + shell_word(shell_line(request_.hash_command));
  }
  return fmt::format("{}keys:     {}\nreplay:   {} {} -- {}", text, where, request_.replay_words, how,
                     shell_line(request_.command));
}

void program_record::skip(const attack_notes& attack, const std::string& reason) {
  add_alike(attack, finding_status::skipped, reason);
}

void program_record::add_alike(const attack_notes& attack, finding_status status, const std::string& reason) {
  for (const workload work : program_workloads) {
    section_.findings.push_back({finding_name(attack, work), status, reason});
  }
}

void program_record::could_not_measure(const std::string& name, const std::string& reason) {
  section_.findings.push_back({name, finding_status::unmeasured, reason});
  consider(outcome::could_not_measure, "There is no verdict: " + reason + ".");
}

void program_record::consider(outcome result, std::string summary) {
  if (verdict_ == outcome::resists || status_of(result) > status_of(verdict_)) {
    verdict_ = result;
    summary_ = std::move(summary);
  }
}

bool program_record::has_failed() const { return status_of(verdict_) == finding_status::failed; }

record program_record::finish() && {
  if (attacks_run_ == 0 && verdict_ == outcome::resists) {
    could_not_measure("attacks", "no attack ran");
  }
  std::erase_if(section_.tables, [](const data_table& table) { return table.rows.empty(); });
  record result = start_record("check", "Flooding check of " + shell_line(request_.command), request_.seed);
  result.verdict = to_string(verdict_);
  result.summary =
      verdict_ != outcome::resists
          ? summary_
          : "None of the attacks listed made the cost of a key grow with the input. This is no proof." +
                caveats_;
  if (verdict_ == outcome::resists && request_.hash_command.empty()) {
    result.summary += " Without --hash-command, a fixed hash that is not well known goes unnoticed.";
  }
  result.part = request_.part;
  result.sections = {std::move(section_)};
  return result;
}

}  // namespace hashflood::detail::checking
