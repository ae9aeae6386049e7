// Takes the meters in turn, until one sees the table.
#include <algorithm>
#include <mutex>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

#include "check/bug_report.hpp"
#include "check/table/table_check.hpp"
#include "check/table/views.hpp"

namespace hashflood::detail::checking {
namespace {

/// Budgets of "no limit" must not overflow the sums that they go into.
check_settings within_range(check_settings settings) {
  check_budget& budget = settings.budget;
  if (budget.keys < 256 || budget.keys > 1'000'000) {
    throw input_error("check_budget::keys must be from 256 to 1,000,000");
  }
  if (budget.steps == 0 || budget.memory_bytes == 0 || budget.time < std::chrono::milliseconds(10)) {
    throw input_error("check_budget needs steps, memory and at least 10 ms of time");
  }
  budget.steps = std::min(budget.steps, std::uint64_t{1} << 62);
  budget.memory_bytes = std::min(budget.memory_bytes, std::size_t{1} << 48);
  budget.time = std::min<std::chrono::milliseconds>(budget.time, std::chrono::hours(24 * 365));
  return settings;
}

class meter_search {
 public:
  meter_search(const table_setup& setup, const check_settings& settings, const check_call& call,
               const attack_choice& choice)
      : setup_(setup),
        settings_(settings),
        call_(call),
        choice_(choice),
        deadline_(wall_clock::now() + settings.budget.time) {}

  check_report run() && {
    if (!table_subject::has_enough_keys(setup_.views.front().schema)) {
      throw measurement_error("the key type and the key rules allow too few keys");
    }
    for (std::size_t meter = 0; meter < all_meters().size(); ++meter) {
      const std::optional<table_metering>& metering = all_meters()[meter].for_tables;
      if (metering && metering->applies(setup_.maker.can, setup_.counter)) {
        if (std::optional<check_report> report = try_meter(meter, false)) {
          return std::move(*report);
        }
      }
    }
    // A meter that sees only a part can still show a flood.
    if (std::optional<check_report> report = partial_ ? try_meter(*partial_, true) : std::nullopt;
        report && !report->passed()) {
      return std::move(*report);
    }
    throw measurement_error(fmt::format(
        "no meter sees inside the table. Install valgrind, or call hashflood_count_steps() in CMake on the "
        "targets that compile this test and the table. The meters were: {}",
        join(passed_over_, "; ")));
  }

 private:
  std::optional<check_report> try_meter(std::size_t index, bool may_be_partial) {
    const meter& used = all_meters()[index];
    try {
      if (const std::string obstacle = used.for_tables->obstacle(); !obstacle.empty()) {
        throw meter_unusable(obstacle);
      }
      table_session session{
          setup_, settings_, deadline_, index, {setup_, settings_, call_, *used.for_tables}};
      table_check check(session, call_);
      if (const std::string blind_spot = check.blind_spot(); !blind_spot.empty() && !may_be_partial) {
        partial_ = !partial_ && check.can_find_a_failure() ? index : partial_;
        throw meter_unusable(blind_spot);
      }
      check_report report = check.run(choice_);
      if (may_be_partial && report.result == outcome::no_defense) {
        return std::nullopt;
      }
      report.text = fmt::format("verdict:  {}\n{}{}", to_string(report.result), report.text,
                                labelled("meter:", used.facts.description));
      report.text += passed_over_.empty() ? "" : labelled("", "in place of " + join(passed_over_, "; "));
      return report;
    } catch (const meter_unusable& cause) {
      passed_over_.push_back(fmt::format("{} ({})", used.facts.name, cause.what()));
      return std::nullopt;
    }
  }

  const table_setup& setup_;
  const check_settings& settings_;
  const check_call& call_;
  const attack_choice& choice_;
  wall_clock::time_point deadline_;
  std::vector<std::string> passed_over_;
  std::optional<std::size_t> partial_;
};

check_report run_table_check(const table_maker& maker, const check_settings& given) {
  static std::mutex one_at_a_time;
  const std::scoped_lock lock(one_at_a_time);
  const check_settings settings = within_range(given);
  const table_setup setup{maker, views_of(maker.fields, settings.rules, settings.options.seed),
                          settings.counter};
  const attack_choice choice = choose_attacks(setup.views, settings.options);
  const check_call call(maker, settings.options);
  if (std::optional<check_report> earlier = call.take_over(setup)) {
    return std::move(*earlier);
  }
  check_report report;
  try {
    report = meter_search(setup, settings, call, choice).run();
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
