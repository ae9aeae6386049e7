#include "check/program/runner.hpp"

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include <fmt/core.h>

#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

class temporary_folder {
 public:
  temporary_folder() {
    std::error_code failure;
    const std::filesystem::path parent = std::filesystem::temp_directory_path(failure);
    path_ = std::filesystem::absolute(failure ? "/tmp" : parent) / "hashflood-XXXXXX";
    if (mkdtemp(path_.data()) == nullptr) {
      throw_system_failure("make a temporary folder");
    }
  }
  temporary_folder(const temporary_folder&) = delete;
  temporary_folder& operator=(const temporary_folder&) = delete;
  ~temporary_folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// Cachegrind writes one file a process, which ends with its total.
std::optional<std::uint64_t> sum_of_summaries(const std::string& folder) {
  constexpr std::string_view label = "summary: ";
  std::optional<std::uint64_t> sum;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    std::ifstream file(entry.path());
    for (std::string line; std::getline(file, line);) {
      if (line.starts_with(label)) {
        sum = sum.value_or(0) + std::strtoul(&line[label.size()], nullptr, 10);
      }
    }
  }
  return sum;
}

bool has_valgrind() { return !find_program("valgrind", std::getenv("PATH")).empty(); }

}  // namespace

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
  const program_meter wanted = request_.meter;
  if (wanted == program_meter::instructions && !has_instruction_counter()) {
    throw measurement_error("this machine gives no hardware instruction counts; try --meter valgrind");
  }
  if (wanted == program_meter::valgrind && !has_valgrind()) {
    throw measurement_error("valgrind is not installed; install it, or try --meter cpu-time");
  }
  if (wanted == program_meter::instructions || wanted == program_meter::valgrind) {
    if (!try_counter(wanted)) {
      throw measurement_error(fallback_reason_);
    }
    return;
  }
  if (wanted == program_meter::automatic) {
    if (has_instruction_counter() && try_counter(program_meter::instructions)) {
      return;
    }
    if (start_up_.threads >= 4 || start_up_.cpu_seconds > 0.25) {
      fallback_reason_ = "the program starts slowly or runs many threads, which valgrind takes too long over";
    } else if (!has_valgrind()) {
      fallback_reason_ = "there are no hardware counters, and valgrind is not installed";
    } else if (try_counter(program_meter::valgrind)) {
      return;
    }
  }
  use_cpu_time();
}

void program_runner::use_cpu_time() {
  known_costs_.clear();
  meter_ = program_meter::cpu_time;
  start_up_cost_ = std::min(gross_cost(few_keys_), start_up_.cpu_seconds * 1e9);
  noise_ = 2e6 + start_up_cost_ / 10;
}

bool program_runner::try_counter(program_meter meter) {
  meter_ = meter;
  try {
    const double first = gross_cost(few_keys_);
    const double second = gross_cost(few_keys_);
    start_up_cost_ = std::min(first, second);
    noise_ = std::abs(first - second);
    if (request_.meter != program_meter::automatic || noise_ < start_up_cost_ / 50) {
      return true;
    }
    fallback_reason_ = "the program's instruction counts do not repeat";
  } catch (const measurement_error& error) {
    fallback_reason_ = error.what();
  }
  return false;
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
  return {.wall_seconds = std::min(request_.run_seconds * slowdown, left),
          .memory_bytes = request_.memory_bytes};
}

child_result program_runner::run_natively(const std::string& input, double cpu_seconds) const {
  child_limits allowed = limits();
  allowed.cpu_seconds = cpu_seconds;
  return child(program_).finish(input, allowed);
}

child_result program_runner::run_under_valgrind(const std::string& input) const {
  const temporary_folder folder;
  launch counted = program_;
  counted.words.insert(counted.words.begin(),
                       {find_program("valgrind", std::getenv("PATH")), "--tool=cachegrind", "--cache-sim=no",
                        "--branch-sim=no", "--trace-children=yes", "--vgdb=no", "--log-file=/dev/null",
                        "--cachegrind-out-file=" + folder.path() + "/%p", "--"});
  child_limits allowed = limits(12);
  allowed.memory_bytes += std::size_t{512} << 20;
  child_result result = child(counted).finish(input, allowed);
  result.instructions = sum_of_summaries(folder.path());
  return result;
}

double program_runner::gross_cost(const std::string& input) {
  last_was_cut_ = false;
  if (counts()) {
    const bool hardware = meter_ == program_meter::instructions;
    const child_result run =
        hardware ? child(program_, true).finish(input, limits()) : run_under_valgrind(input);
    if (!run.succeeded() || !run.instructions) {
      throw measurement_error(fmt::format("under {} the program {}",
                                          hardware ? "the instruction counter" : "valgrind",
                                          run.succeeded() ? "gave no count" : run.failure()));
    }
    return static_cast<double>(*run.instructions);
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
