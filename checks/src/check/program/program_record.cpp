#include "check/program/program_record.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

#include "check/bug_report.hpp"
#include "check/key_files.hpp"

namespace hashflood::detail {

finding_status status_of(outcome result) {
  if (result == outcome::resists || result == outcome::refused_cleanly) {
    return finding_status::passed;
  }
  return result == outcome::could_not_measure ? finding_status::unmeasured : finding_status::failed;
}

std::string failure_word(outcome result) {
  if (status_of(result) != finding_status::failed) {
    return "";
  }
  return std::string(result == outcome::floods ? "flood" : to_string(result));
}

}  // namespace hashflood::detail

namespace hashflood::detail::checking {
namespace {

constexpr std::array program_workloads{workload::insert, workload::hit};

std::string shell_line(std::vector<std::string> words) {
  std::transform(words.begin(), words.end(), words.begin(), shell_word);
  return join(words, " ");
}

std::string summary_of(const attack_entry& attack, const evidence& found) {
  const std::string start =
      fmt::format("On {} from the attack {}, ", counted(found.keys, "key"), attack.name);
  if (found.judged.result != ruling::floods) {
    return start + found.remark + ".";
  }
  const sample& last = found.judged.curve.back();
  return start +
         fmt::format(
             "a crafted key cost {} {} and an ordinary one {}, and the gap grew with the number of keys.",
             amount(last.cost), found.unit, amount(last.control));
}

std::string describe_keys(const key_schema& schema) {
  std::vector<std::string> fields;
  for (const key_schema& field : fields_of(schema)) {
    const std::size_t longest = field.rules.max_length;
    const std::string length = longest < limits::key_bytes ? " of up to " + counted(longest, "byte") : "";
    fields.push_back(field.is_integer() ? fmt::format("integers below 2^{}", field.bits)
                                        : "strings" + length);
  }
  return join(fields, "; ");
}

std::vector<data_table> empty_tables() {
  const column attack{"attack", "attack", column_role::key};
  const column variant{"variant", "variant", column_role::key};
  const column time{"cpu_ms", "CPU ms"};
  const column control_time{"control_cpu_ms", "control ms"};
  return {{"attacks",
           "First look, by CPU time: each attack's slowest key set, start-up included",
           {attack, {"key_sets", "key sets"}, {"keys", "keys"}, time, control_time},
           {},
           true},
          {.id = "screening",
           .title = "First look, by CPU time: every key set",
           .columns = {attack, variant, {"keys", "keys"}, time, control_time},
           .bulky = true},
          {.id = "costs",
           .title = "Metered cost per key, start-up taken off",
           .columns = {attack,
                       variant,
                       {"workload", "workload", column_role::key},
                       {"keys", "keys", column_role::key},
                       {"cost", "cost"},
                       {"control_cost", "control"},
                       {"ratio", "slowdown: 1 + (cost − control) ÷ an ordinary operation"},
                       {"unit", "unit"}},
           .bulky = true}};
}

void describe_meters(const program_request& request, const metered_program& program, section& part) {
  if (program.meters_used().empty()) {
    return;
  }
  const meter_facts& last = program.metering().used->facts;
  part.facts.push_back({"meter", "Meter", join(program.meters_used(), ", then ")});
  part.facts.push_back({"noisy", "Meter is noisy", last.noise > 0});
  if (!program.passed_over().empty()) {
    part.paragraphs = {fmt::format("{} are {}, because {}.",
                                   program.meters_used().size() == 1 ? "Costs" : "The later costs",
                                   last.description, join(program.passed_over(), ", and "))};
  }
  if (program.program().words != request.command) {
    part.facts.push_back({"started_as", "Started as", shell_line(program.program().words)});
  }
}

void add_rows(const attack_result& result, std::vector<data_table>& tables) {
  const std::string_view name = result.attack->name;
  const auto slowest = std::max_element(
      result.screened.begin(), result.screened.end(), [](const screening& a, const screening& b) {
        return a.seconds * b.control_seconds < b.seconds * a.control_seconds;
      });
  if (slowest != result.screened.end()) {
    tables[0].rows.push_back({name, result.screened.size(), slowest->keys, 1e3 * slowest->seconds,
                              1e3 * slowest->control_seconds});
  }
  for (const screening& each : result.screened) {
    tables[1].rows.push_back({name, each.variant, each.keys, 1e3 * each.seconds, 1e3 * each.control_seconds});
  }
  const auto add_costs = [&](const evidence& seen) {
    for (const sample& point : seen.judged.curve) {
      tables[2].rows.push_back({name, seen.variant, name_of(seen.work), point.keys, point.cost, point.control,
                                point.slowdown(), seen.unit});
    }
  };
  std::for_each(result.slowdowns.begin(), result.slowdowns.end(), add_costs);
  if (result.found) {
    add_costs(*result.found);
  }
}

std::string report_of(const program_request& request, const attack_entry& attack, const evidence& found) {
  std::string text = fmt::format("verdict:  {}\n{}", to_string(found.result), bug_report(attack, found));
  if (found.result == outcome::refused_cleanly) {
    return text;
  }
  std::string how = "--attack " + shell_word(std::string(attack.name));
  std::string where;
  try {
    where = save_keys(request.schema, found.key_set, request.key_folder, attack.name);
    how = attack.for_subject->replays_from_keys ? "--replay " + shell_word(where) : how;
  } catch (const input_error& error) {
    where = fmt::format("not saved: {}", error.what());
  }
  if (how.starts_with("--attack") && !request.hash_command.empty()) {
    how += " --hash-command " + shell_word(shell_line(request.hash_command));
  }
  return fmt::format("{}keys:     {}\nreplay:   {} {} -- {}", text, where, request.replay_words, how,
                     shell_line(request.command));
}

/// `result` is null for an attack that the check never got to.
finding finding_for(const program_request& request, const metered_program& program,
                    const attack_entry& attack, const attack_result* result, workload work) {
  const std::string name = fmt::format("{}: {}", attack.name, name_of(work));
  const auto skipped = [&](const char* reason) { return finding{name, finding_status::skipped, reason}; };
  if (result == nullptr || (result->has_keys_waiting && !result->found)) {
    return skipped("another attack had failed already");
  }
  if (result->found && result->found->work == work) {
    const outcome found = result->found->result;
    return {name, status_of(found), report_of(request, attack, *result->found), failure_word(found)};
  }
  if (result->was_left_open && !result->found) {
    return skipped("its cost grew, but another attack failed before that was confirmed");
  }
  if (!result->ran()) {
    return skipped("it has no keys that fit the rules and that the program takes");
  }
  if (work == workload::hit && !program.takes_repeats()) {
    return skipped("the program does not take a key twice");
  }
  if (work == workload::hit && result->found) {
    return skipped("the result for insert was enough");
  }
  return {name, finding_status::passed, result->screened.empty() ? result->found_nothing : ""};
}

std::vector<finding> findings_of(const program_request& request, const metered_program& program,
                                 const program_findings& found) {
  std::vector<finding> all;
  const auto add_workloads = [&](const attack_entry& attack, const attack_result* result) {
    for (const workload work : program_workloads) {
      all.push_back(finding_for(request, program, attack, result, work));
    }
  };
  for (const attack_result& result : found.results) {
    if (!result.error.empty()) {
      all.push_back({std::string(result.attack->name), finding_status::unmeasured, result.error});
      continue;
    }
    add_workloads(*result.attack, &result);
    if (result.ran() && !result.not_tried.empty()) {
      all.push_back(
          {fmt::format("{}: some key sets", result.attack->name), finding_status::skipped, result.not_tried});
    }
  }
  for (const attack_entry& attack : found.attacks) {
    const auto is_its_result = [&](const attack_result& each) { return each.attack == &attack; };
    if (!found.results.empty() && std::ranges::none_of(found.results, is_its_result)) {
      add_workloads(attack, nullptr);
    }
  }
  return all;
}

std::string limits_of_a_pass(const program_request& request, const metered_program& program,
                             std::span<const attack_result> results) {
  std::vector<std::string> sentences{"A pass is no proof.", describe_worst_slowdown(results)};
  std::vector<std::string> not_tried;
  for (const attack_result& result : results) {
    sentences.push_back(result.caveat);
    if (!result.not_tried.empty()) {
      not_tried.emplace_back(result.attack->name);
    }
  }
  if (!not_tried.empty()) {
    sentences.push_back(fmt::format("Not tried, in whole or in part: {}.", join(not_tried)));
  }
  if (request.hash_command.empty()) {
    sentences.emplace_back("Without --hash-command, a fixed hash that is not well known goes unnoticed.");
  }
  if (program.has_too_few_keys()) {
    sentences.push_back(
        fmt::format("The program is so slow that {} keys may hide a flood; raise --max-keys and --timeout.",
                    with_commas(program.screening_keys())));
  }
  std::erase(sentences, "");
  return join(sentences, " ");
}

outcome outcome_of(const defense_signs& signs) {
  if (signs.found == defense_signs::finding::unknown) {
    return outcome::could_not_measure;
  }
  return signs.found == defense_signs::finding::none ? outcome::no_defense : outcome::resists;
}

void describe_defense(const program_request& request, const defense_signs& signs, record& made,
                      section& part) {
  const outcome shown = outcome_of(signs);
  if (request.requires_defense) {
    made.verdict = to_string(shown);
    made.summary =
        shown == outcome::resists
            ? made.summary
            : "No attack worked, but --require-defense asks for a sign of a defense, and none was seen.";
    part.findings.push_back({"defense", status_of(shown), signs.sentence, failure_word(shown)});
  }
  if (!request.requires_defense || shown == outcome::resists) {
    part.paragraphs.push_back(signs.sentence);
  }
}

}  // namespace

record program_record(const program_request& request, const metered_program& program,
                      const program_findings& findings) {
  const std::vector<attack_result>& results = findings.results;
  section part{.id = "check",
               .title = "Attacks",
               .facts = {{"keys", "Keys", describe_keys(findings.widest)}},
               .tables = empty_tables()};
  describe_meters(request, program, part);
  std::vector<std::string> tried;
  for (const attack_result& result : results) {
    add_rows(result, part.tables);
    tried.insert(tried.end(), result.ran() ? 1 : 0, std::string(result.attack->name));
  }
  if (!tried.empty()) {
    part.facts.push_back({"tried", "Attacks tried", join(tried)});
  }
  part.findings = findings_of(request, program, findings);
  std::erase_if(part.tables, [](const data_table& table) { return table.rows.empty(); });

  record made = start_record("check", "Flooding check of " + shell_line(request.command), request.seed);
  const attack_result* deciding = deciding_result(results);
  std::string error =
      deciding != nullptr && !deciding->failed() ? deciding->error : findings.calibration_error;
  if (deciding == nullptr &&
      std::none_of(results.begin(), results.end(), [](const attack_result& each) { return each.ran(); })) {
    const char* stage = error.empty() ? "attacks" : "calibration";
    error = error.empty() ? "no attack ran" : error;
    part.findings.push_back({stage, finding_status::unmeasured, error});
  }
  if (!error.empty()) {
    made.verdict = to_string(outcome::could_not_measure);
    made.summary = "There is no verdict: " + error + ".";
  } else {
    made.verdict = to_string(deciding != nullptr ? deciding->found->result : outcome::resists);
    made.summary = deciding != nullptr ? summary_of(*deciding->attack, *deciding->found)
                                       : "No attack flooded the program.";
    if (deciding == nullptr) {
      part.paragraphs.push_back(limits_of_a_pass(request, program, results));
    }
  }
  if (error.empty() && findings.defense) {
    describe_defense(request, *findings.defense, made, part);
  }
  made.part = request.part;
  made.sections = {std::move(part)};
  return made;
}

}  // namespace hashflood::detail::checking
