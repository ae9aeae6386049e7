#include "check/program/gauge.hpp"

#include <algorithm>
#include <cmath>

#include <hashflood/error.hpp>

#include "check/bug_report.hpp"

namespace hashflood::detail::checking {
namespace {

/// A shared machine can run at half its speed for seconds on end, which slows all runs of one input and none
/// of the next. So before time convicts, the inputs are run again in turn, and each keeps its least time.
constexpr int confirming_rounds = 3;

}  // namespace

void cost_gauge::measure_unit() {
  if (unit_meter_ != runner_.meter()) {
    ordinary_cost_ = cost_of_an_ordinary_key();
    unit_meter_ = runner_.meter();
  }
}

// Reading a line and looking it up cannot take less than this; copying bytes, as cat does, takes far less.
double cost_gauge::cost_of_an_ordinary_key() {
  constexpr double least_instructions = 30;
  constexpr double least_seconds = 12e-9;
  constexpr std::size_t most_lines = std::size_t{1} << 22;
  if (runner_.counts()) {
    const double cost =
        cost_a_key(runner_.ordinary_keys(std::min<std::size_t>(screening_keys_, 2000)), workload::insert, 0);
    if (cost >= least_instructions) {
      return cost;
    }
    if (runner_.meter() == program_meter::valgrind) {
      runner_.fail_meter(
          "valgrind saw next to no work for each key; it misses what a process does before an exec");
    }
  }
  for (std::size_t lines = screening_keys_; !runner_.counts() && lines <= most_lines; lines *= 4) {
    const key_list keys = runner_.ordinary_keys(runner_.takes_repeats() ? screening_keys_ : lines);
    const std::string input = runner_.input_of(keys, runner_.takes_repeats() ? lines - screening_keys_ : 0);
    const double user_seconds = runner_.run_natively(input).user_seconds - runner_.start_up().user_seconds;
    if (user_seconds > std::max(5e-9 * runner_.noise(), least_seconds * static_cast<double>(lines))) {
      return runner_.cost_of(input) / static_cast<double>(lines);
    }
  }
  throw measurement_error(
      "the program reads its input but does next to no work for each key, so there is no table to measure");
}

void cost_gauge::stop_counting() {
  if (runner_.meter() == program_meter::valgrind) {
    runner_.use_cpu_time();
    ordinary_cost_ = cost_a_key(runner_.ordinary_keys(screening_keys_), workload::insert, 0);
    unit_meter_ = runner_.meter();
  }
}

std::vector<workload> cost_gauge::workloads() const {
  return runner_.takes_repeats() ? std::vector{workload::insert, workload::hit}
                                 : std::vector{workload::insert};
}

std::size_t cost_gauge::timed_repeats(const key_list& keys) const {
  const std::size_t count = key_count(keys);
  const std::size_t affordable = key_set_bytes / (key_bytes(keys) / count + 1);
  const std::size_t wanted = std::min({(std::size_t{1} << 27) / count, 8 * screening_keys_, affordable});
  return runner_.takes_repeats() ? std::max(wanted, count) : 0;
}

std::size_t cost_gauge::lines_of(const key_list& keys, workload work) const {
  const bool few_and_short = key_bytes(keys) <= 65'536;
  return work == workload::hit && !runner_.counts() ? (few_and_short ? 4 : 1) * timed_repeats(keys)
                                                    : key_count(keys);
}

double cost_gauge::cost_a_key(const key_list& keys, workload work, std::size_t repeats) {
  const double once = runner_.cost_of(runner_.input_of(keys, 0));
  if (work == workload::insert) {
    return once / static_cast<double>(key_count(keys));
  }
  return std::max(runner_.cost_of(runner_.input_of(keys, repeats)) - once, 0.0) /
         static_cast<double>(repeats);
}

void cost_gauge::time_again(const key_list& keys, workload work, std::size_t repeats) {
  runner_.time_again(runner_.input_of(keys, 0));
  if (work != workload::insert) {
    runner_.time_again(runner_.input_of(keys, repeats));
  }
}

cost_point cost_gauge::meter(const key_pair& pair, workload work) {
  const std::size_t lines = lines_of(pair.keys, work);
  const double control = cost_a_key(pair.control, work, lines);
  const double unit =
      std::max({std::min(ordinary_cost_, control), 2 * runner_.noise() / static_cast<double>(lines), 1.0});
  return {key_count(pair.keys), cost_a_key(pair.keys, work, lines), control, unit};
}

std::optional<growth> cost_gauge::flood_between(const key_pair& smaller, const key_pair& larger,
                                                shrinking how, workload work, double least_ratio) {
  const double least_total = runner_.counts() ? 0 : std::max(3e7, 10 * runner_.noise());
  for (int round = 0;; ++round) {
    growth seen{meter(smaller, work), meter(larger, work)};
    auto& [low, high] = seen;
    low = how == shrinking::thinned ? crafted_share(low, work) : low;
    // A smaller cost that is lost in the noise is raised to the noise, which can only lower the exponent.
    low.cost = std::max(low.cost, low.control + low.unit * (runner_.counts() ? 0.3 : 0.5));
    if (high.cost < 1.5 * high.control || !is_flood(low, high, least_ratio) ||
        high.excess() * static_cast<double>(lines_of(larger.keys, work)) < least_total) {
      return std::nullopt;
    }
    if (runner_.counts()) {
      return seen;
    }
    if (!stands_out_in_time(low, high, {ordinary_cost_, key_bytes(larger.keys)})) {
      return std::nullopt;
    }
    if (round == confirming_rounds) {
      return seen;
    }
    for (const key_pair* pair : {&smaller, &larger}) {
      time_again(pair->control, work, lines_of(pair->keys, work));
      time_again(pair->keys, work, lines_of(pair->keys, work));
    }
  }
}

std::pair<growth, bool> cost_gauge::ordinary_growth(const key_list& keys, workload work) {
  const key_list fewer = slice(keys, 0, key_count(keys) / 4);
  const std::size_t lines = work == workload::hit ? 4 * key_count(keys) : key_count(fewer);
  const double floor = (runner_.noise() + 1) / static_cast<double>(lines);
  for (int round = 0;; ++round) {
    const double small = std::max(cost_a_key(fewer, work, lines), floor);
    const growth seen{{key_count(fewer), small, small, small},
                      {key_count(keys), cost_a_key(keys, work, lines), small, small}};
    const double exponent = own_exponent(seen.larger);
    if (runner_.counts()) {
      return {seen, exponent >= flood_exponent};
    }
    const bool steep = exponent >= timed_flood_exponent &&
                       seen.larger.excess() * static_cast<double>(lines) > 10 * runner_.noise();
    if (!steep || round == confirming_rounds) {
      return {seen, steep};
    }
    time_again(fewer, work, lines);
    time_again(keys, work, lines);
  }
}

double own_exponent(const cost_point& against_a_quarter) {
  return std::log(std::max(against_a_quarter.ratio(), 1.0)) / std::log(4.0);
}

}  // namespace hashflood::detail::checking
