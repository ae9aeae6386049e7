#include "check/program/metered_program.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "check/key_files.hpp"
#include "check/meters/valgrind.hpp"

namespace hashflood::detail::checking {
namespace {

/// This meter cannot serve, though the program may be sound.
struct meter_failure : measurement_error {
  using measurement_error::measurement_error;
};

/// In one run. A shorter time is lost in the noise of starting a process.
constexpr double telling_nanoseconds = 30e6;

}  // namespace

void metered_program::calibrate() {
  learn_start_up();
  find_screening_size();
  timing_ = {.used = &cpu_time_meter(), .start_up = 1e9 * start_up_.cpu_seconds};
  timing_.noise = 2e6 + timing_.start_up / 10;
  choose_meter(all_meters().data());
  if (metering_.used == timing_.used && has_too_few_keys()) {
    find_screening_size();
  }
}

// A version manager's shim can cost ten times the program that it execs. Under valgrind, each process that it
// starts costs as much as a whole run, however quick it is otherwise.
void metered_program::skip_a_costly_wrapper(const child_limits& inspecting) {
  if (!start_up_.unwrapped) {
    return;
  }
  const launch unwrapped = *start_up_.unwrapped;
  child_result direct = child(unwrapped).finish(few_keys_, limits());
  if (!direct.succeeded() || (!start_up_.had_children && 2 * direct.cpu_seconds >= start_up_.cpu_seconds)) {
    return;
  }
  // A wrapper that passes something new each time, such as a seed, is part of the subject.
  const std::optional<launch> again = child(launch_).finish(few_keys_, inspecting).unwrapped;
  if (again && again->words == unwrapped.words && again->environment == unwrapped.environment) {
    launch_ = unwrapped;
    direct.threads = start_up_.threads;
    direct.code_files = start_up_.code_files;
    start_up_ = std::move(direct);
  }
}

void metered_program::learn_start_up() {
  constexpr std::size_t few = 16;
  const key_list keys = ordinary_keys(few);
  few_keys_ = input_of(keys);
  child_limits first = limits();
  first.inspects = true;
  start_up_ = child(launch_).finish(few_keys_, first);
  if (!start_up_.succeeded()) {
    limits();
    throw measurement_error(fmt::format("on {} ordinary keys the program {}", few, start_up_.failure()));
  }
  skip_a_costly_wrapper(first);
  const child_result repeated = run_plainly(input_of(keys, few));
  takes_repeats_ = repeated.succeeded();
  if (takes_repeats_) {
    start_up_.cpu_seconds = std::min(start_up_.cpu_seconds, repeated.cpu_seconds);
    start_up_.user_seconds = std::min(start_up_.user_seconds, repeated.user_seconds);
  }
}

// A key passes half of the chain. Where a count has the last word, a look needs to see only half as much.
bool metered_program::has_too_few_keys() const {
  const double chain = static_cast<double>(screening_keys_) / 2 * cpu_time_meter().work_per_step.value_or(1);
  return chain < line_nanoseconds_ / (metering_.used == &cpu_time_meter() ? 1 : 2);
}

std::size_t metered_program::lines_to_time() const {
  return static_cast<std::size_t>(telling_nanoseconds / std::max(line_nanoseconds_, 1.0));
}

/// A slow program takes more keys than a quick one to show a flood, and fewer to get past the noise.
void metered_program::find_screening_size() {
  constexpr std::size_t fewest_keys = 200;
  const std::size_t most = key_count(ordinary_keys(most_keys()));
  if (most < fewest_keys) {
    throw measurement_error("the key rules allow too few keys");
  }
  const std::size_t largest = most >= 8192 ? most / 2 : most;
  const std::size_t usual = request_.most_keys || most < most_keys() ? largest : largest / 2;
  for (const std::size_t count : {usual / 16, usual / 4, usual / 2, usual, largest}) {
    const std::size_t lines = takes_repeats_ ? std::clamp(lines_to_time(), count, 8 * count) : count;
    const std::string input = input_of(ordinary_keys(count), lines - count);
    const child_result run = run_plainly(input);
    if (run.end == child_end::over_time && screening_keys_ > 0) {
      return;
    }
    if (!run.succeeded()) {
      throw measurement_error(
          fmt::format("on {} ordinary keys the program {}; if that is too many, lower --max-keys",
                      with_commas(count), run.failure()));
    }
    // One disturbed run must not double the size of all later ones.
    const double seconds =
        count < usual / 2 ? run.cpu_seconds : std::min(run.cpu_seconds, run_plainly(input).cpu_seconds);
    const double work = 1e9 * std::max(seconds - start_up_.cpu_seconds, 0.0);
    screening_keys_ = count;
    line_nanoseconds_ = work / static_cast<double>(lines);
    const bool is_enough = !has_too_few_keys() && count >= std::clamp(lines_to_time(), usual / 2, usual);
    if (is_enough || count == largest || (work > 1e9 * request_.run_seconds / 10 && count > usual / 16)) {
      return;
    }
  }
}

void metered_program::choose_meter(const meter* first) {
  for (const meter& candidate : std::span(first, std::to_address(all_meters().end()))) {
    if (candidate.for_programs && (request_.meter == "auto" ? !candidate.for_programs->is_only_on_request
                                                            : request_.meter == candidate.facts.name)) {
      try {
        metering_ = calibrate(candidate);
        meters_used_.emplace_back(candidate.facts.description);
        return;
      } catch (const meter_failure& failure) {
        leave_meter(candidate, failure.what());
      }
    }
  }
  throw measurement_error("no meter can serve");
}

/// A meter that the user has named never gives way.
void metered_program::leave_meter(const meter& failed, const std::string& cause) {
  if (request_.meter != "auto") {
    const std::string_view other =
        failed.for_programs->obstacle == valgrind_obstacle ? "cpu-time" : "valgrind-jumps";
    throw measurement_error(&failed == timing_.used ? cause
                                                    : fmt::format("{}; try --meter {}", cause, other));
  }
  passed_over_.push_back(cause);
}

void metered_program::use_cpu_time() {
  if (metering_.used != timing_.used) {
    passed_over_.emplace_back("a program that waits for its input cannot be counted");
    metering_ = calibrate(*timing_.used);
    meters_used_.emplace_back(timing_.used->facts.description);
  }
}

calibration metered_program::calibrate(const meter& candidate) const {
  const bool was_named = request_.meter != "auto";
  if (std::string obstacle = candidate.for_programs->obstacle(start_up_, was_named); !obstacle.empty()) {
    throw meter_failure(obstacle);
  }
  calibration found = timing_;
  if (&candidate != timing_.used) {
    found = {.used = &candidate, .start_up_forks = SIZE_MAX};
    const metered_run first = measure(found, few_keys_, start_up_);
    const metered_run second = measure(found, few_keys_, run_plainly(few_keys_));
    found = {&candidate, std::min(*first.work, *second.work), std::abs(*first.work - *second.work),
             std::max(first.forks, second.forks)};
    if (!was_named && found.noise > found.start_up * std::max(candidate.facts.noise, 0.02)) {
      throw meter_failure(
          fmt::format("the program's counts do not repeat with the meter {}", candidate.facts.name));
    }
  }
  found.ordinary_key = cost_of_an_ordinary_key(found);
  return found;
}

/// Takes more lines until their work stands out from the noise. The time of the kernel, which copies the
/// bytes, is no sign of a table.
double metered_program::cost_of_an_ordinary_key(const calibration& so_far) const {
  constexpr std::size_t most_lines = std::size_t{1} << 22;
  const bool is_timed = so_far.used == timing_.used;
  const program_metering& metering = *so_far.used->for_programs;
  for (std::size_t lines = is_timed ? screening_keys_ : std::min<std::size_t>(screening_keys_, 2000);
       lines <= most_lines; lines *= 4) {
    const std::size_t distinct = takes_repeats_ ? std::min(lines, screening_keys_) : lines;
    const std::string input = input_of(ordinary_keys(distinct), lines - distinct);
    const child_result plain = run_plainly(input);
    const double work = *measure(so_far, input, plain).work - so_far.start_up;
    const double own_work = is_timed ? 1e9 * (plain.user_seconds - start_up_.user_seconds) : work;
    if (own_work >
        std::max(is_timed ? 5 * so_far.noise : 0, metering.least_work_per_key * static_cast<double>(lines))) {
      return work / static_cast<double>(lines);
    }
    if (!is_timed) {
      break;
    }
  }
  if (!metering.blind_spot.empty()) {
    throw meter_failure(std::string(metering.blind_spot));
  }
  throw measurement_error(
      "the program reads its input but does next to no work for each key, so there is no table to measure");
}

metered_run metered_program::measure(const calibration& with, const std::string& input,
                                     const child_result& plain) const {
  metered_run run = with.used->for_programs->measure(launch_, input, limits(), plain);
  limits();  // The end of the whole budget is no fault of the meter.
  // A fixed number of forks multiplies the cost of all keys alike. A rising number would look like growth.
  if (run.forks > with.start_up_forks) {
    throw meter_failure(fmt::format(
        "the program forks as it reads, and {} counts its work again in each fork", with.used->facts.name));
  }
  if (!run.work) {
    throw meter_failure(run.why_none);
  }
  return run;
}

double metered_program::work_of(const std::string& input, const child_result& plain) {
  try {
    return *measure(metering_, input, plain).work - metering_.start_up;
  } catch (const meter_failure& failure) {
    leave_meter(*metering_.used, failure.what());
    choose_meter(metering_.used + 1);
    throw meter_changed(failure.what());
  }
}

key_list metered_program::ordinary_keys(std::size_t count) const {
  return distinct_keys(request_.schema, key_classes(request_.schema).front(), count, request_.seed);
}

std::string metered_program::input_of(const key_list& keys, std::size_t repeats,
                                      std::size_t first_repeated) const {
  std::string input = input_lines(request_.schema, keys, request_.encoding);
  const std::size_t round = key_count(keys) - first_repeated;
  const std::string again =
      first_repeated == 0
          ? input
          : input_lines(request_.schema, slice(keys, first_repeated, round), request_.encoding);
  for (; repeats >= round && repeats > 0; repeats -= round) {
    input += again;
  }
  return input += input_lines(request_.schema, slice(keys, first_repeated, repeats), request_.encoding);
}

child_limits metered_program::limits() const {
  const double left = request_.total_seconds - (seconds_of_work() - work_before_);
  if (left <= 0) {
    throw measurement_error(
        fmt::format("the check used up its {} seconds; raise --budget", request_.total_seconds));
  }
  return {.wall_seconds = request_.run_seconds, .work_seconds = left, .memory_bytes = request_.memory_bytes};
}

child_result metered_program::run_plainly(const std::string& input) const {
  child_result run = child(launch_).finish(input, limits());
  limits();  // The end of the whole budget is no fault of the program.
  return run;
}

}  // namespace hashflood::detail::checking
