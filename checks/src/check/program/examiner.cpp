#include "check/program/examiner.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <sys/wait.h>

#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr std::size_t fewest_keys = 200;

/// An exit status of its own is how a program refuses; a runtime's report of an uncaught error is not that.
outcome outcome_of_failure(const child_result& run) {
  if (run.end == child_end::over_memory || tells_of_no_memory(run.errors)) {
    return outcome::out_of_memory;
  }
  if (run.end != child_end::exited || run.status == 0) {
    return run.end == child_end::over_time ? outcome::floods : outcome::could_not_measure;
  }
  constexpr std::array uncaught{"Traceback (most recent call last)",
                                "Exception in thread",
                                "Fatal error",
                                "panicked at",
                                "panic: ",
                                "Sanitizer"};
  const bool reported = std::any_of(uncaught.begin(), uncaught.end(), [&](const char* phrase) {
    return run.errors.find(phrase) != std::string::npos;
  });
  // A shell passes a signal on as 128 plus its number.
  const bool signalled =
      WIFSIGNALED(run.status) || (WEXITSTATUS(run.status) > 128 && WEXITSTATUS(run.status) < 160);
  return reported || signalled ? outcome::crashed : outcome::refused_cleanly;
}

void add_failure(examination& so_far, evidence found) {
  if (!so_far.found.empty() && !so_far.settled()) {
    so_far.found.clear();
  }
  so_far.found.push_back(std::move(found));
}

evidence flood_of(const std::string& label, workload work, const cost_point& smaller,
                  const cost_point& larger, const key_list& keys) {
  return {.work = work,
          .keys = larger.keys,
          .costs = {smaller, larger},
          .exponent = excess_exponent(smaller, larger),
          .key_set = keys,
          .variant = label};
}

}  // namespace

examination examiner::examine_ordinary_keys() {
  constexpr double longest_screening_seconds = 1;
  const std::size_t most = key_count(runner_.ordinary_keys(runner_.request().most_keys));
  if (most < fewest_keys) {
    throw measurement_error("the key rules allow too few keys");
  }
  examination seen;
  double previous = 0;
  const std::size_t largest = most >= 8192 ? most / 2 : most;
  for (const std::size_t count : {largest / 16, largest / 4, largest}) {
    const key_list keys = runner_.ordinary_keys(count);
    const child_result run =
        runner_.run_natively(runner_.input_of(keys, runner_.takes_repeats() ? 7 * count : 0));
    const double net = run.cpu_seconds - runner_.start_up().cpu_seconds;
    seen.screened = {{"", count, run.cpu_seconds, runner_.start_up().cpu_seconds}};
    const bool steep = count > largest / 16 && net > 0.02 && net > 7 * previous;
    if ((run.succeeded() || run.end == child_end::over_time) && steep && ordinary_cost_grows(count, seen)) {
      return seen;
    }
    if (!run.succeeded()) {
      throw measurement_error(
          fmt::format("on {} ordinary keys the program {}; if that is too many, lower --max-keys",
                      with_commas(count), run.failure()));
    }
    screening_keys_ = count;
    previous = net;
    if (net > longest_screening_seconds && count > largest / 16) {
      break;
    }
  }
  require_work_on_keys();
  return seen;
}

void examiner::stop_counting() {
  if (runner_.meter() == program_meter::valgrind) {
    runner_.use_cpu_time();
    const key_list keys = runner_.ordinary_keys(screening_keys_);
    ordinary_cost_ = cost_a_key(keys, workload::insert, 0);
  }
}

/// Ordinary keys have no control but fewer of themselves.
bool examiner::ordinary_cost_grows(std::size_t count, examination& so_far) {
  const key_list keys = runner_.ordinary_keys(runner_.counts() ? std::min<std::size_t>(count, 8000) : count);
  const key_list fewer = slice(keys, 0, key_count(keys) / 4);
  const workload work = runner_.counts() ? workload::insert : workloads().back();
  const std::size_t lines = work == workload::hit ? 4 * count : key_count(fewer);
  const double floor = (runner_.noise() + 1) / static_cast<double>(lines);
  const double small = std::max(cost_a_key(fewer, work, lines), floor);
  const std::vector<cost_point> costs{{key_count(fewer), small, small, small},
                                      {key_count(keys), cost_a_key(keys, work, lines), small, small}};
  const double exponent = std::log(std::max(costs[1].ratio(), 1.0)) / std::log(4.0);
  so_far.metered = {{"", work, costs[0]}, {"", work, costs[1]}};
  const bool clear = runner_.counts() || (exponent >= 0.7 && costs[1].excess() * static_cast<double>(lines) >
                                                                 10 * runner_.noise());
  if (exponent >= flood_exponent && clear) {
    so_far.found = {
        {.work = work, .keys = key_count(keys), .costs = costs, .exponent = exponent, .key_set = keys}};
  }
  return !so_far.found.empty();
}

// Reading a line and looking it up cannot take less than this; copying bytes, as cat does, takes far less.
void examiner::require_work_on_keys() {
  constexpr double least_instructions = 30;
  constexpr double least_seconds = 12e-9;
  constexpr std::size_t most_lines = std::size_t{1} << 22;
  if (runner_.counts()) {
    ordinary_cost_ =
        cost_a_key(runner_.ordinary_keys(std::min<std::size_t>(screening_keys_, 2000)), workload::insert, 0);
    if (ordinary_cost_ >= least_instructions) {
      return;
    }
  }
  for (std::size_t lines = screening_keys_; !runner_.counts() && lines <= most_lines; lines *= 4) {
    const key_list keys = runner_.ordinary_keys(runner_.takes_repeats() ? screening_keys_ : lines);
    const std::string input = runner_.input_of(keys, runner_.takes_repeats() ? lines - screening_keys_ : 0);
    const double user_seconds = runner_.run_natively(input).user_seconds - runner_.start_up().user_seconds;
    if (user_seconds > std::max(5e-9 * runner_.noise(), least_seconds * static_cast<double>(lines))) {
      ordinary_cost_ = runner_.cost_of(input) / static_cast<double>(lines);
      return;
    }
  }
  throw measurement_error(
      "the program reads its input but does next to no work for each key, so there is no table to measure");
}

std::optional<examiner::key_pair> examiner::keys_from(const key_recipe& recipe, std::size_t count) const {
  const key_domain& space = runner_.space();
  key_list keys = allowed_keys(space, recipe.make(count));
  if (key_count(keys) < std::min(count, fewest_keys)) {
    return std::nullopt;
  }
  std::optional<key_list> control =
      recipe.control ? slice(allowed_keys(space, recipe.control(count)), 0, key_count(keys))
                     : control_for(space, keys, runner_.request().seed.derive(1));
  return control ? std::optional(key_pair{std::move(keys), std::move(*control)}) : std::nullopt;
}

std::size_t examiner::timed_repeats(const key_list& keys) const {
  const std::size_t count = key_count(keys);
  const std::size_t affordable = key_set_bytes / (key_bytes(keys) / count + 1);
  const std::size_t wanted = std::min({(std::size_t{1} << 27) / count, 8 * screening_keys_, affordable});
  return runner_.takes_repeats() ? std::max(wanted, count) : 0;
}

bool examiner::screen(const std::string& label, const key_pair& pair, examination& so_far) {
  const std::size_t repeats = timed_repeats(pair.keys);
  const std::string signature = control_signature(pair.control);
  if (!controls_.contains(signature)) {
    controls_[signature] = runner_.run_natively(runner_.input_of(pair.control, repeats));
  }
  const child_result& control = controls_[signature];
  if (!control.succeeded()) {
    return false;
  }
  const std::string input = runner_.input_of(pair.keys, repeats);
  const double cpu_limit = 4 * control.cpu_seconds + 0.3;
  screening& seen =
      so_far.screened.emplace_back(screening{label, key_count(pair.keys), HUGE_VAL, control.cpu_seconds});
  child_result run;
  bool failed_each_time = true;
  for (int attempt = 0; attempt < 3; ++attempt) {
    run = runner_.run_natively(input, cpu_limit);
    seen.seconds = std::min(seen.seconds, run.cpu_seconds);
    const bool busy = run.end == child_end::over_time && run.cpu_seconds > 2 * control.cpu_seconds + 0.1;
    failed_each_time = failed_each_time && !run.succeeded() && !busy;
    if (run.succeeded() && run.cpu_seconds < 1.5 * control.cpu_seconds + 0.008) {
      return false;
    }
    if (run.end == child_end::over_time && attempt == 1) {
      break;
    }
  }
  runner_.limits();  // A run that the end of the whole budget cut short is no evidence.
  if (failed_each_time) {
    add_failure(so_far, {.result = outcome_of_failure(run),
                         .keys = key_count(pair.keys),
                         .remark = "the program " + run.failure() + "; the control ran to its end",
                         .key_set = pair.keys,
                         .variant = label});
  }
  return !failed_each_time;
}

std::vector<workload> examiner::workloads() const {
  return runner_.takes_repeats() ? std::vector{workload::insert, workload::hit}
                                 : std::vector{workload::insert};
}

std::size_t examiner::lines_of(const key_list& keys, workload work) const {
  const bool few_and_short = key_bytes(keys) <= 65'536;
  return work == workload::hit && !runner_.counts() ? (few_and_short ? 4 : 1) * timed_repeats(keys)
                                                    : key_count(keys);
}

double examiner::cost_a_key(const key_list& keys, workload work, std::size_t repeats) {
  const double once = runner_.cost_of(runner_.input_of(keys, 0));
  if (work == workload::insert) {
    return once / static_cast<double>(key_count(keys));
  }
  return std::max(runner_.cost_of(runner_.input_of(keys, repeats)) - once, 0.0) /
         static_cast<double>(repeats);
}

cost_point examiner::meter(const key_pair& pair, workload work) {
  const std::size_t lines = lines_of(pair.keys, work);
  const double control = cost_a_key(pair.control, work, lines);
  const double unit =
      std::max({std::min(ordinary_cost_, control), 2 * runner_.noise() / static_cast<double>(lines), 1.0});
  return {key_count(pair.keys), cost_a_key(pair.keys, work, lines), control, unit};
}

/// Raises a smaller cost that is lost in the noise to the noise, which can only lower the exponent.
bool examiner::convicts(cost_point& smaller, const cost_point& larger, std::size_t lines,
                        double least_ratio) const {
  smaller.cost = std::max(smaller.cost, smaller.control + smaller.unit * (runner_.counts() ? 0.3 : 0.5));
  const double least_total = runner_.counts() ? 0 : std::max(3e7, 10 * runner_.noise());
  return larger.cost >= 1.5 * larger.control && larger.excess() * static_cast<double>(lines) >= least_total &&
         is_flood(smaller, larger, least_ratio);
}

void examiner::meter_ladder(const key_recipe& recipe, workload work, examination& so_far) {
  const std::size_t top =
      std::min<std::size_t>(runner_.request().most_keys, runner_.counts() ? 8000 : 1'000'000);
  const std::size_t available =
      so_far.screened.back().keys < screening_keys_ ? so_far.screened.back().keys : top;
  const std::size_t largest = std::min(top, available);
  std::optional<cost_point> smaller;
  for (const std::size_t count : {largest / 16, largest / 4, largest}) {
    const std::optional<key_pair> pair = count >= 100 ? keys_from(recipe, count) : std::nullopt;
    if (!pair || (smaller && 2 * key_count(pair->keys) < 3 * smaller->keys)) {
      continue;
    }
    const cost_point point = meter(*pair, work);
    so_far.metered.push_back({recipe.label, work, point});
    if (smaller && convicts(*smaller, point, lines_of(pair->keys, work), flood_ratio)) {
      return add_failure(so_far, flood_of(recipe.label, work, *smaller, point, pair->keys));
    }
    if (runner_.last_was_cut()) {
      throw measurement_error(
          fmt::format("a run on {} did not finish in time; raise --timeout", counted(count, "key")));
    }
    if (smaller &&
        (point.ratio() < 1.25 || (runner_.counts() && excess_exponent(*smaller, point).value_or(0) < 0.3))) {
      return;
    }
    smaller = point;
  }
}

void examiner::examine(const key_recipe& recipe, examination& so_far) {
  const std::optional<key_pair> pair = keys_from(recipe, screening_keys_);
  if (pair && screen(recipe.label, *pair, so_far)) {
    for (const workload work : workloads()) {
      if (!so_far.settled()) {
        meter_ladder(recipe, work, so_far);
      }
    }
  }
}

void examiner::examine_fixed(const std::string& label, const key_list& keys, examination& so_far) {
  const std::optional<key_pair> pair = keys_from({label, [&](std::size_t) { return keys; }}, fewest_keys);
  // Learning costs n^2 hashes, so these sets are small, and reading a key can cost as much as a long chain.
  const double least_ratio = runner_.counts() ? 2.5 : 3;
  const std::size_t screened = so_far.screened.size();
  if (!pair) {
    return;
  }
  const bool suspicious = screen(label, *pair, so_far);
  if (!suspicious && (so_far.screened.size() == screened || !so_far.found.empty())) {
    return;
  }
  for (const workload work : workloads()) {
    const cost_point point = meter(*pair, work);
    so_far.metered.push_back({label, work, point});
    if (point.ratio() < least_ratio) {
      continue;
    }
    const key_pair thin{thinned(pair->keys, pair->control, key_count(pair->keys)), pair->control};
    cost_point smaller = crafted_share(meter(thin, work), work);
    if (convicts(smaller, point, lines_of(pair->keys, work), least_ratio)) {
      return add_failure(so_far, flood_of(label, work, smaller, point, pair->keys));
    }
  }
}

}  // namespace hashflood::detail::checking
