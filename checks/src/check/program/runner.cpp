#include "check/program/runner.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "check/program/valgrind.hpp"

namespace hashflood::detail::checking {

program_runner::program_runner(const program_request& request)
    : request_(request), program_{request.command} {}

void program_runner::calibrate() {
  constexpr std::size_t few = 16;
  const key_list keys = ordinary_keys(few);
  few_keys_ = input_of(keys, 0);
  child_limits first = limits();
  first.inspects = true;
  start_up_ = child(program_).finish(few_keys_, first);
  if (!start_up_.succeeded()) {
    const bool may_be_signed = space().kind() == key_kind::integer && space().bits >= 32 &&
                               start_up_.status != 0 && start_up_.end == child_end::exited &&
                               start_up_.unread_bytes == 0;
    throw measurement_error(
        fmt::format("on {} ordinary keys the program {}{}", few, start_up_.failure(),
                    may_be_signed ? ". If it reads signed or narrow integers, lower --key-bits" : ""));
  }
  unwrap();
  const child_result repeated = run_natively(input_of(keys, few));
  takes_repeats_ = repeated.succeeded();
  if (takes_repeats_) {
    start_up_.cpu_seconds = std::min(start_up_.cpu_seconds, repeated.cpu_seconds);
    start_up_.user_seconds = std::min(start_up_.user_seconds, repeated.user_seconds);
  }
  choose_meter();
}

/// A version manager's shim can cost ten times the program that it execs, and far more under valgrind.
void program_runner::unwrap() {
  if (start_up_.unwrapped) {
    child_result direct = child(*start_up_.unwrapped).finish(few_keys_, limits());
    if (direct.succeeded() && 2 * direct.cpu_seconds < start_up_.cpu_seconds) {
      program_ = *start_up_.unwrapped;
      direct.threads = start_up_.threads;
      start_up_ = std::move(direct);
    }
  }
}

void program_runner::choose_meter() {
  if (request_.meter == program_meter::automatic) {
    use_first_meter_from(program_meter::instructions);
  } else if (request_.meter == program_meter::cpu_time) {
    use_cpu_time();
  } else {
    use_counter(request_.meter);
  }
}

void program_runner::give_way(const meter_failure& failure) {
  passed_over_.emplace_back(failure.what());
  use_first_meter_from(meter_ == program_meter::instructions ? program_meter::valgrind
                                                             : program_meter::cpu_time);
}

void program_runner::use_first_meter_from(program_meter first) {
  for (const program_meter meter : {program_meter::instructions, program_meter::valgrind}) {
    try {
      if (meter >= first) {
        return use_counter(meter);
      }
    } catch (const measurement_error& error) {
      passed_over_.emplace_back(error.what());
    }
  }
  use_cpu_time();
}

void program_runner::fail_meter(const std::string& cause) const {
  if (request_.meter == program_meter::automatic) {
    throw meter_failure(cause);
  }
  throw measurement_error(fmt::format("{}; try --meter {}", cause,
                                      meter_ == program_meter::instructions ? "valgrind" : "cpu-time"));
}

void program_runner::use_cpu_time() {
  known_costs_.clear();
  meter_ = program_meter::cpu_time;
  start_up_cost_ = std::min(gross_cost(few_keys_), start_up_.cpu_seconds * 1e9);
  noise_ = 2e6 + start_up_cost_ / 10;
}

void program_runner::use_counter(program_meter meter) {
  const bool automatic = request_.meter == program_meter::automatic;
  known_costs_.clear();
  meter_ = meter;
  if (meter == program_meter::instructions) {
    if (const instruction_counter trial(0); trial.refusal()) {
      fail_meter(*trial.refusal());
    }
  } else if (automatic && (start_up_.threads >= 4 || start_up_.cpu_seconds > 0.25)) {
    fail_meter("the program starts slowly or runs many threads, which valgrind takes too long over");
  } else if (!has_valgrind()) {
    fail_meter("valgrind is not installed");
  }
  const double first = gross_cost(few_keys_);
  const double second = gross_cost(few_keys_);
  start_up_cost_ = std::min(first, second);
  noise_ = std::abs(first - second);
  if (automatic && noise_ >= start_up_cost_ / 50) {
    fail_meter(fmt::format("the program's instruction counts do not repeat {}",
                           meter == program_meter::valgrind ? "under valgrind" : "in hardware"));
  }
}

key_list program_runner::ordinary_keys(std::size_t count) const {
  return distinct_keys(space(), key_classes(space()).front(), count, request_.seed);
}

std::string program_runner::input_of(const key_list& keys, std::size_t repeats) const {
  const std::string once = key_lines(keys, request_.encoding);
  std::string input = once;
  for (; repeats >= key_count(keys) && repeats > 0; repeats -= key_count(keys)) {
    input += once;
  }
  return input + key_lines(slice(keys, 0, repeats), request_.encoding);
}

child_limits program_runner::limits(double slowdown) const {
  const double left =
      request_.total_seconds - std::chrono::duration<double>(wall_clock::now() - started_).count();
  if (left <= 0) {
    throw measurement_error(
        fmt::format("the check used up its {} seconds; raise --budget", request_.total_seconds));
  }
  return {.wall_seconds = request_.run_seconds * slowdown,
          .latest_seconds = left,
          .memory_bytes = request_.memory_bytes};
}

child_result program_runner::run_natively(const std::string& input, double cpu_seconds) const {
  child_limits allowed = limits();
  allowed.cpu_seconds = cpu_seconds;
  return child(program_).finish(input, allowed);
}

instruction_count program_runner::count_in_hardware(const std::string& input) const {
  const child_result run = child(program_, true).finish(input, limits());
  if (!run.succeeded()) {
    throw measurement_error("under the instruction counter the program " + run.failure());
  }
  return run.instructions;
}

instruction_count program_runner::count_with_valgrind(const std::string& input) {
  const valgrind_run run = run_under_valgrind(program_, input, limits(12));
  // A fixed number of forks multiplies the cost of all keys alike. A rising number would look like growth.
  if (input == few_keys_) {
    start_up_forks_ = std::max(start_up_forks_, run.forks);
  }
  if (run.forks > start_up_forks_) {
    return {.why_none = "the program forks as it reads, and valgrind counts its work again in each fork"};
  }
  return run.instructions;
}

double program_runner::gross_cost(const std::string& input) {
  last_was_cut_ = false;
  if (counts()) {
    const instruction_count counted =
        meter_ == program_meter::instructions ? count_in_hardware(input) : count_with_valgrind(input);
    if (!counted.total) {
      limits();  // The end of the whole budget is no fault of the meter.
      fail_meter(counted.why_none);
    }
    return static_cast<double>(*counted.total);
  }
  // Disturbances only add time, so the least of a few runs is the best guess. Long runs need fewer.
  double least = HUGE_VAL;
  for (int runs = 0; runs < (least < 3e8 ? 3 : 2) && !last_was_cut_; ++runs) {
    least = std::min(least, timed_run(input));
  }
  return least;
}

double program_runner::timed_run(const std::string& input) {
  const child_result run = run_natively(input);
  last_was_cut_ = run.end == child_end::over_time;
  if (!run.succeeded() && !last_was_cut_) {
    throw measurement_error("in a repeat of a run the program " + run.failure());
  }
  return run.cpu_seconds * 1e9;
}

void program_runner::time_again(const std::string& input) {
  const double known = cost_of(input);
  if (last_was_cut_) {
    return;
  }
  const double again = std::max(timed_run(input) - start_up_cost_, 0.0);
  if (again < known && !last_was_cut_) {
    known_costs_[std::hash<std::string>{}(input)].first = again;
  }
}

double program_runner::cost_of(const std::string& input) {
  const std::size_t digest = std::hash<std::string>{}(input);
  if (!known_costs_.contains(digest)) {
    const double cost = std::max(gross_cost(input) - start_up_cost_, 0.0);
    known_costs_[digest] = {cost, last_was_cut_};
  }
  last_was_cut_ = known_costs_[digest].second;
  return known_costs_[digest].first;
}

}  // namespace hashflood::detail::checking
