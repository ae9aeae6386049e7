#include <algorithm>
#include <cstdlib>
#include <mutex>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

#include "check/bug_report.hpp"
#include "check/table/table_subject.hpp"

namespace hashflood::detail::checking {
namespace {

constexpr const char* replay_variable = "HASHFLOOD_REPLAY";
constexpr const char* attack_variable = "HASHFLOOD_ATTACK";

key_schema schema_of(const table_maker& maker, const check_settings& settings) {
  validate(settings.rules);
  const check_budget& budget = settings.budget;
  if (budget.keys < 256 || budget.keys > 1'000'000) {
    throw input_error("check_budget::keys must be from 256 to 1,000,000");
  }
  if (budget.steps == 0 || budget.memory_bytes == 0 || budget.time < std::chrono::milliseconds(10)) {
    throw input_error("check_budget needs steps, memory and at least 10 ms of time");
  }
  key_schema schema{maker.form, maker.form == key_form::string ? 64 : maker.bits, settings.rules};
  const bool integer = schema.form == key_form::signed_integer || schema.form == key_form::unsigned_integer;
  if (integer && settings.rules.key_bits.value_or(schema.bits) < schema.bits) {
    schema = {key_form::unsigned_integer, *settings.rules.key_bits, settings.rules};
  }
  return schema;
}

/// Budgets of "no limit" must not overflow the sums that they go into.
check_settings within_range(check_settings settings) {
  check_budget& budget = settings.budget;
  budget.steps = std::min(budget.steps, std::uint64_t{1} << 62);
  budget.memory_bytes = std::min(budget.memory_bytes, std::size_t{1} << 48);
  budget.time = std::min<std::chrono::milliseconds>(budget.time, std::chrono::hours(24 * 365));
  return settings;
}

std::vector<attack_entry> chosen_attacks(const key_schema& schema, const check_options& options) {
  if (const char* file = std::getenv(replay_variable); file != nullptr && *file != '\0') {
    key_list keys = load_keys(schema, file);
    if (key_count(keys) < 2 * absent_keys({})) {
      throw input_error("too few keys to replay");
    }
    return {replay_attack(std::move(keys))};
  }
  const char* named = std::getenv(attack_variable);
  return choose_attacks(
      attacks_for(attack_use::check), schema.kind(),
      named != nullptr && *named != '\0' ? std::vector<std::string>{named} : options.attacks);
}

std::string wrapped_list(const std::vector<std::string>& names) {
  std::string text = "tried:   ";
  std::size_t line_start = 0;
  for (const std::string& name : names) {
    if (text.size() - line_start + name.size() > 96) {
      line_start = text.size() + 1;
      text += "\n         ";
    }
    text += " " + name + (&name == &names.back() ? "\n" : ",");
  }
  return text;
}

/// A full disk must not turn a verdict into an error.
std::string save_and_describe_keys(const attack_result& failed, const key_schema& schema,
                                   const std::string& folder, const check_call& call, check_report& report) {
  std::string setting = fmt::format("{}={}", attack_variable, shell_word(report.attack));
  std::string where;
  try {
    report.key_file = save_keys(schema, failed.found->key_set, folder, report.attack);
    where = printable(report.key_file);
    if (failed.attack->for_subject->replays_from_keys) {
      setting = fmt::format("{}={}", replay_variable, shell_word(report.key_file));
    }
  } catch (const input_error& error) {
    where = fmt::format("not saved: {}", error.what());
  }
  return fmt::format("keys:     {}\nreplay:   {} {}\n", where, setting, call.command());
}

std::string describe(const attack_result& deciding, check_report& report) {
  const evidence& found = *deciding.found;
  report.result = found.result;
  report.attack = deciding.attack->name;
  report.workload = name_of(found.work);
  report.keys = found.keys;
  report.exponent = found.judged.exponent;
  if (!found.judged.curve.empty()) {
    report.cost = found.judged.curve.back().cost;
    report.control_cost = found.judged.curve.back().control;
  }
  return bug_report(*deciding.attack, found);
}

std::string describe_pass(const table_subject& table, std::span<const attack_result> results,
                          check_report& report) {
  report.result = outcome::resists;
  const size_plan plan = table.sizes();
  const std::string slowdown = describe_worst_slowdown(results);
  for (const attack_result& result : results) {
    for (const evidence& each : result.slowdowns) {
      report.bounded_slowdown = std::max(report.bounded_slowdown.value_or(0), each.judged.slowdown);
    }
  }
  return fmt::format(
      "No attack made the cost of an operation keep growing with the table, at n = {} to {}. This is no "
      "proof.\n{}",
      with_commas(plan.screening), with_commas(plan.sizes.back()), slowdown.empty() ? "" : slowdown + "\n");
}

void judge_table(table_subject& table, std::span<const attack_entry> attacks, const check_options& options,
                 const check_call& call, check_report& report) {
  const std::vector<attack_result> results = run_attacks(table, attacks, {.seed = options.seed});
  for (const attack_result& result : results) {
    if (result.ran()) {
      report.tried.emplace_back(result.attack->name);
    }
  }
  const attack_result* deciding = deciding_result(results);
  std::string body;
  if (deciding != nullptr && deciding->failed()) {
    body = describe(*deciding, report);
    body += save_and_describe_keys(*deciding, table.schema(), options.key_folder, call, report);
  } else {
    if (deciding != nullptr && !deciding->error.empty()) {
      throw measurement_error(deciding->error);
    }
    table.require_a_measurement();
    if (report.tried.empty()) {
      throw measurement_error("no attack was chosen, or none of those chosen applies to this table");
    }
    body = deciding != nullptr ? describe(*deciding, report) : describe_pass(table, results, report);
    body += wrapped_list(report.tried);
  }
  report.text = fmt::format("verdict:  {}\n{}meter:    {}\n", to_string(report.result), body,
                            table.meter(run_purpose::measurement).description);
}

check_report run_table_check(const table_maker& maker, const check_settings& given) {
  static std::mutex one_at_a_time;
  const std::scoped_lock lock(one_at_a_time);
  const check_settings settings = within_range(given);
  const table_setup setup{maker, schema_of(maker, settings), settings.counter};
  const std::vector<attack_entry> attacks = chosen_attacks(setup.schema, settings.options);
  const check_call call(maker);
  if (std::optional<check_report> earlier = call.take_over(setup)) {
    return std::move(*earlier);
  }
  check_report report;
  try {
    table_subject table(setup, settings, call);
    judge_table(table, attacks, settings.options, call, report);
  } catch (const measurement_error& error) {
    report.text = fmt::format("verdict:  {}\nseen:     {}\n", to_string(report.result), error.what());
  }
  call.remember(report);
  return report;
}

}  // namespace
}  // namespace hashflood::detail::checking

namespace hashflood::detail {

check_report check_table(const table_maker& maker, const check_settings& settings) {
  return checking::run_table_check(maker, settings);
}

}  // namespace hashflood::detail
