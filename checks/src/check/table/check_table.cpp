#include <algorithm>
#include <cstdlib>
#include <mutex>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

#include "check/table/table_attacks.hpp"

namespace hashflood::detail::checking {
namespace {

constexpr const char* replay_variable = "HASHFLOOD_REPLAY";
constexpr const char* attack_variable = "HASHFLOOD_ATTACK";

struct meter_notes {
  std::string_view unit;
  std::string_view description;
};

meter_notes notes_on(table_meter meter) {
  constexpr std::array<meter_notes, 4> notes{
      {{"basic blocks", "basic blocks of the code built with hashflood_count_steps"},
       {"chain entries",
        "the bucket interface, which cannot see probing, deletion markers, rehashing or trees in buckets"},
       {"counts", "your counter, which cannot see the work that it does not count"},
       {"chain entries",
        "a model of chained tables that take the hash's low bits, or its remainder by a prime"}}};
  return notes.at(static_cast<std::size_t>(meter));
}

key_domain space_of(const check_subject& subject, const check_settings& settings) {
  validate(settings.rules);
  const check_budget& budget = settings.budget;
  if (budget.keys < 256 || budget.keys > 1'000'000) {
    throw input_error("check_budget::keys must be from 256 to 1,000,000");
  }
  if (budget.steps == 0 || budget.memory_bytes == 0 || budget.time < std::chrono::milliseconds(10)) {
    throw input_error("check_budget needs steps, memory and at least 10 ms of time");
  }
  key_domain space{subject.form, subject.form == key_form::string ? 64 : subject.bits, settings.rules};
  const bool integer = space.form == key_form::signed_integer || space.form == key_form::unsigned_integer;
  if (integer && settings.rules.key_bits.value_or(space.bits) < space.bits) {
    space = {key_form::unsigned_integer, *settings.rules.key_bits, settings.rules};
  }
  return space;
}

/// Budgets of "no limit" must not overflow the sums that they go into.
check_settings within_range(check_settings settings) {
  check_budget& budget = settings.budget;
  budget.steps = std::min(budget.steps, std::uint64_t{1} << 62);
  budget.memory_bytes = std::min(budget.memory_bytes, std::size_t{1} << 48);
  budget.time = std::min<std::chrono::milliseconds>(budget.time, std::chrono::hours(24 * 365));
  return settings;
}

std::vector<table_attack> chosen_attacks(const key_domain& space, const check_options& options) {
  if (const char* file = std::getenv(replay_variable); file != nullptr && *file != '\0') {
    return {replay_attack(load_keys(space, file))};
  }
  std::vector<table_attack> attacks = table_attacks(space, options.seed);
  const char* named = std::getenv(attack_variable);
  const auto names = named != nullptr && *named != '\0' ? std::vector<std::string>{named} : options.attacks;
  if (names) {
    keep_named(attacks, *names);
  }
  return attacks;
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

class table_check {
 public:
  table_check(const table_setup& setup, const check_settings& settings, const check_call& call)
      : settings_(settings), call_(call), bench_(setup, settings, call) {}

  check_report run(const std::vector<table_attack>& attacks) {
    bench_.calibrate();
    double highest_ratio = 0;
    std::string refusal;
    for (const table_attack& attack : attacks) {
      const ladder_result result = attack.run(bench_);

      if (result.ran) {
        report_.tried.push_back(attack.notes.name);
      }
      highest_ratio = std::max(highest_ratio, result.highest_ratio);
      if (result.found && result.found->result != outcome::refused_cleanly) {
        return conclude(result.found->result,
                        describe(attack, *result.found) + saved_keys(attack, *result.found));
      }
      if (result.found && refusal.empty()) {
        refusal = describe(attack, *result.found);
      }
    }
    require_measurement();
    if (!refusal.empty()) {
      return conclude(outcome::refused_cleanly, refusal + wrapped_list(report_.tried));
    }
    return conclude(
        outcome::resists,
        fmt::format("No attack made the cost of an operation grow with the table, at n = {} to {}. "
                    "This is no proof.\n{}",
                    with_commas(bench_.sizes().front()), with_commas(bench_.sizes().back()),
                    wrapped_list(report_.tried)));
  }

 private:
  void require_measurement() {
    if (report_.tried.empty()) {
      throw measurement_error("no attack was chosen, or none of those chosen applies to this table");
    }
    if (!bench_.sees_table()) {
      throw measurement_error(
          bench_.meter() == table_meter::counter
              ? "the work_counter never moved"
              : "every lookup cost the same, so the meter does not see inside the table. Call "
                "hashflood_count_steps() on the target that compiles the table too. For a library that you "
                "cannot rebuild, check its hash function alone, or pass a hashflood::work_counter");
    }
    const job_result& usual = bench_.ordinary(bench_.sizes().front());
    if (usual.end != job_end::finished || usual.figures.lost > 0) {
      throw measurement_error("the table does not hold ordinary keys");
    }
  }

  std::string describe(const table_attack& attack, const evidence& found) {
    report_.attack = attack.notes.name;
    report_.workload = name_of(found.work);
    report_.keys = found.keys;
    report_.cost = found.costs.empty() ? 0 : found.costs.back().cost;
    report_.control_cost = found.costs.empty() ? 0 : found.costs.back().control;
    report_.exponent = found.exponent;
    return bug_report(attack.notes, found, notes_on(bench_.meter()).unit);
  }

  /// A full disk must not turn a verdict into an error.
  std::string saved_keys(const table_attack& attack, const evidence& found) {
    std::string setting = fmt::format("{}={}", attack_variable, shell_word(attack.notes.name));
    std::string where;
    try {
      report_.key_file =
          save_keys(bench_.space(), found.key_set, settings_.options.key_folder, attack.notes.name);
      where = printable(report_.key_file);
      if (attack.replays_from_keys) {
        setting = fmt::format("{}={}", replay_variable, shell_word(report_.key_file));
      }
    } catch (const input_error& error) {
      where = fmt::format("not saved: {}", error.what());
    }
    return fmt::format("keys:     {}\nreplay:   {} {}\n", where, setting, call_.command());
  }

  check_report conclude(outcome result, const std::string& body) {
    report_.result = result;
    report_.text = fmt::format("verdict:  {}\n{}meter:    {}\n", to_string(result), body,
                               notes_on(bench_.meter()).description);
    return report_;
  }

  const check_settings& settings_;
  const check_call& call_;
  test_bench bench_;
  check_report report_;
};

check_report run_table_check(const check_subject& subject, const check_settings& given) {
  static std::mutex one_at_a_time;
  const std::scoped_lock lock(one_at_a_time);
  const check_settings settings = within_range(given);
  const table_setup setup{subject, space_of(subject, settings), settings.counter};
  const std::vector<table_attack> attacks = chosen_attacks(setup.space, settings.options);
  const check_call call(subject);
  if (std::optional<check_report> earlier = call.take_over(setup)) {
    return std::move(*earlier);
  }
  check_report report;
  try {
    report = table_check(setup, settings, call).run(attacks);
  } catch (const measurement_error& error) {
    report.text = fmt::format("verdict:  {}\nseen:     {}\n", to_string(report.result), error.what());
  }
  call.remember(report);
  return report;
}

}  // namespace
}  // namespace hashflood::detail::checking

namespace hashflood::detail {

check_report check_table(const check_subject& subject, const check_settings& settings) {
  return checking::run_table_check(subject, settings);
}

}  // namespace hashflood::detail
