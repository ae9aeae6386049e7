#include "check/program/examiner.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <sys/wait.h>

#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr std::size_t fewest_keys = 200;
constexpr int screening_runs = 3;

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

evidence failure_of(const std::string& label, const child_result& run, const key_list& keys) {
  return {.result = outcome_of_failure(run),
          .keys = key_count(keys),
          .remark = "the program " + run.failure() + "; the control ran to its end",
          .key_set = keys,
          .variant = label};
}

evidence flood_of(const std::string& label, workload work, const growth& seen, const key_list& keys) {
  return {.work = work,
          .keys = seen.larger.keys,
          .costs = {seen.smaller, seen.larger},
          .exponent = excess_exponent(seen.smaller, seen.larger),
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
    gauge_.set_screening_keys(count);
    previous = net;
    if (net > longest_screening_seconds && count > largest / 16) {
      break;
    }
  }
  gauge_.measure_unit();
  return seen;
}

bool examiner::ordinary_cost_grows(std::size_t count, examination& so_far) {
  const key_list keys = runner_.ordinary_keys(runner_.counts() ? std::min<std::size_t>(count, 8000) : count);
  const workload work = runner_.counts() ? workload::insert : gauge_.workloads().back();
  const auto [seen, convicts] = gauge_.ordinary_growth(keys, work);
  so_far.metered = {{"", work, seen.smaller}, {"", work, seen.larger}};
  if (convicts) {
    so_far.found = {flood_of("", work, seen, keys)};
    so_far.found.front().exponent = own_exponent(seen.larger);
  }
  return convicts;
}

std::optional<key_pair> examiner::keys_from(const key_recipe& recipe, std::size_t count) const {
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

bool examiner::screen(const std::string& label, const key_pair& pair, examination& so_far) {
  const std::size_t repeats = gauge_.timed_repeats(pair.keys);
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
  for (int attempt = 0; attempt < screening_runs; ++attempt) {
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
    add_failure(so_far, failure_of(label, run, pair.keys));
  }
  return !failed_each_time;
}

void examiner::meter_ladder(const key_recipe& recipe, workload work, examination& so_far) {
  const std::size_t top =
      std::min<std::size_t>(runner_.request().most_keys, runner_.counts() ? 8000 : 1'000'000);
  const std::size_t available =
      so_far.screened.back().keys < gauge_.screening_keys() ? so_far.screened.back().keys : top;
  const std::size_t largest = std::min(top, available);
  std::optional<key_pair> smaller;
  for (const std::size_t count : {largest / 16, largest / 4, largest}) {
    std::optional<key_pair> pair = count >= 100 ? keys_from(recipe, count) : std::nullopt;
    if (!pair || (smaller && 2 * key_count(pair->keys) < 3 * key_count(smaller->keys))) {
      continue;
    }
    const std::optional<growth> flood =
        smaller ? gauge_.flood_between(*smaller, *pair, shrinking::fewer_keys, work, flood_ratio)
                : std::nullopt;
    const cost_point point = gauge_.meter(*pair, work);
    so_far.metered.push_back({recipe.label, work, point});
    if (flood) {
      return add_failure(so_far, flood_of(recipe.label, work, *flood, pair->keys));
    }
    if (runner_.last_was_cut()) {
      throw measurement_error(
          fmt::format("a run on {} did not finish in time; raise --timeout", counted(count, "key")));
    }
    const auto levels_off = [&](const cost_point& below) {
      return runner_.counts() && excess_exponent(below, point).value_or(1) < 0.3;
    };
    if (smaller && (point.ratio() < 1.25 || levels_off(gauge_.meter(*smaller, work)))) {
      return;
    }
    smaller = std::move(pair);
  }
}

void examiner::examine(const key_recipe& recipe, examination& so_far) {
  const std::optional<key_pair> pair = keys_from(recipe, gauge_.screening_keys());
  if (!pair || !screen(recipe.label, *pair, so_far)) {
    return;
  }
  meter_or_find_failure(recipe.label, pair->keys, so_far, [&] {
    for (const workload work : gauge_.workloads()) {
      if (!so_far.settled()) {
        meter_ladder(recipe, work, so_far);
      }
    }
  });
}

// Screening stops a slow run early, and how far it had come depends on the machine. So a crash or a want of
// memory may first show under the meter.
void examiner::meter_or_find_failure(const std::string& label, const key_list& keys, examination& so_far,
                                     const std::function<void()>& meter) {
  try {
    meter();
  } catch (const meter_failure&) {
    throw;
  } catch (const measurement_error&) {
    const std::string input = runner_.input_of(keys, gauge_.timed_repeats(keys));
    child_result run;
    for (int attempt = 0; attempt < screening_runs; ++attempt) {
      run = runner_.run_natively(input);
      if (run.succeeded() || run.end == child_end::over_time) {
        throw;
      }
    }
    add_failure(so_far, failure_of(label, run, keys));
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
  meter_or_find_failure(label, pair->keys, so_far, [&] {
    for (const workload work : gauge_.workloads()) {
      const cost_point point = gauge_.meter(*pair, work);
      so_far.metered.push_back({label, work, point});
      if (point.ratio() < least_ratio) {
        continue;
      }
      const key_pair thin{thinned(pair->keys, pair->control, key_count(pair->keys)), pair->control};
      if (const auto flood = gauge_.flood_between(thin, *pair, shrinking::thinned, work, least_ratio)) {
        return add_failure(so_far, flood_of(label, work, *flood, pair->keys));
      }
    }
  });
}

}  // namespace hashflood::detail::checking
