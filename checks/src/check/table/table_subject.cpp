#include "check/table/table_subject.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/check/attack_plan.hpp>
#include <hashflood/detail/check/judge_constants.hpp>
#include <hashflood/detail/text.hpp>

#include "check/meters/meter.hpp"

namespace hashflood::detail::checking {
namespace {

constexpr std::size_t fewest_keys = 256;
constexpr std::array counted_workloads{workload::insert, workload::hit, workload::miss, workload::churn,
                                       workload::copy};

bool took_every_key(const job_result& run) {
  return run.end == job_end::finished && run.figures.refused == 0 && run.figures.lost == 0;
}

/// `stopping_slowdown` times the costliest operation of the control, for each operation. The limit also
/// counts the adapter, which in an unoptimised build can cost far more than a quick table does.
std::uint64_t work_limit(const script& operations, const run_result& control, double adapter_steps_per_byte) {
  // Churn limits its own work, to that of this many operations per key.
  constexpr std::size_t churn_operations = 32;
  const double key_size =
      static_cast<double>(key_bytes(operations.keys)) / static_cast<double>(key_count(operations.keys) + 1);
  double costliest = std::max(1.0, 4 * adapter_steps_per_byte * key_size / stopping_slowdown);
  for (const workload work : counted_workloads) {
    costliest = std::max(costliest, control.costs[work].value_or(reading{}).cost);
  }
  std::size_t count = 0;
  for (const step& each : operations.steps) {
    count += each.count * (each.what == action::churn ? churn_operations : 1);
  }
  return static_cast<std::uint64_t>(
      std::min(stopping_slowdown * costliest * static_cast<double>(count), 0x1p62));
}

run_result result_of(job_result job) {
  const job_figures& figures = job.figures;
  run_result result{.ending = "the run " + job.death,
                    .last_workload = figures.running,
                    .costs = figures.costs,
                    .values = std::move(job.answer.values),
                    .found = std::move(job.answer.found)};
  const bool is_cut = job.end == job_end::over_steps || job.end == job_end::over_time;
  if (job.end == job_end::crashed || job.end == job_end::out_of_memory) {
    result.end = job.end == job_end::crashed ? run_end::crashed : run_end::out_of_memory;
  } else if (figures.lost > 0) {
    result.end = run_end::lost_keys;
    result.last_workload = workload::hit;
    result.ending = "the table silently lost keys that it had taken";
  } else if (std::max(figures.turned_away, figures.refused) >= fewest_refused) {
    result.end = run_end::refused;
    result.last_workload = workload::insert;
    result.ending = "the table turned keys away and kept the rest";
  } else if (is_cut) {
    result.end = run_end::cut;
  }
  return result;
}

void end_if_memory_ran_away(run_result& result, const run_result& control) {
  const std::optional<reading>& own = result.costs[workload::memory];
  const std::optional<reading>& usual = control.costs[workload::memory];
  if (own && usual && result.end <= run_end::cut &&
      own->cost >= ample_slowdown * std::max(usual->cost, usual->noise)) {
    result.end = run_end::out_of_memory;
    result.last_workload = workload::memory;
    result.ending = fmt::format("the table took {:.0f} bytes per key, where the control took {:.0f}",
                                own->cost, usual->cost);
  }
}

}  // namespace

table_subject::table_subject(const table_setup& setup, const check_settings& settings, const check_call& call)
    : setup_(setup),
      settings_(settings),
      deadline_(wall_clock::now() + settings.budget.time),
      hosts_(setup, settings, call) {
  // A small key type must leave room for absent keys, and for chains that grow with the table.
  const std::size_t absent = absent_keys({});
  const std::size_t available = key_count(distinct_keys(
      schema(), key_classes(schema()).front(), settings.budget.keys + absent, settings.options.seed));
  if (available < fewest_keys + absent) {
    throw measurement_error("the key type and the key rules allow too few keys");
  }
  largest_ = available - absent;
  choose_meter();
  if (ordinary(sizes().screening).figures.phantoms > absent / 2) {
    throw measurement_error("the table finds ordinary keys that were never inserted");
  }
}

subject_abilities table_subject::can() const {
  subject_abilities can = setup_.maker.can;
  if (!can.finds && !can.parses) {
    can.finds = can.counts_buckets = true;  // The model table does.
  }
  return can;
}

meter_facts table_subject::meter(run_purpose /*purpose*/) const { return all_meters()[meter_].facts; }

size_plan table_subject::sizes() const {
  constexpr std::size_t smallest = 12;
  size_plan plan{.sizes = {}, .reserve = 4 * largest_};
  for (std::size_t size = largest_; size >= smallest && plan.sizes.size() < 5; size /= 4) {
    plan.sizes.insert(plan.sizes.begin(), size);
  }
  // A chain has to be long to show beside the cost of a hash.
  plan.screening =
      *std::lower_bound(plan.sizes.begin(), plan.sizes.end(), std::max(largest_ / 16, fewest_keys / 2));
  return plan;
}

/// The first meter that sees inside the table. Failing that, one that moves can still show a flood.
void table_subject::choose_meter() {
  std::optional<std::size_t> moving;
  for (meter_ = 0; meter_ < all_meters().size(); ++meter_) {
    const std::optional<table_metering>& metering = all_meters()[meter_].for_tables;
    if (!metering || !metering->applies(setup_.maker.can, setup_.counter)) {
      continue;
    }
    ordinary_.clear();
    fit_sizes_to_capacity();
    if (sees_table()) {
      return;
    }
    const job_result& run = ordinary(sizes().screening);
    if (!metering->counts_the_test || run.end != job_end::finished ||
        run.figures.costs[workload::insert]->cost > 0) {
      moving = moving.value_or(meter_);
    }
  }
  if (!moving) {
    throw measurement_error(
        "there is no meter. Call hashflood_count_steps() in CMake on the targets that compile this test and "
        "the table, or pass a hashflood::work_counter");
  }
  meter_ = *moving;
  ordinary_.clear();
}

/// A table of fixed capacity may refuse ordinary keys once it is full.
void table_subject::fit_sizes_to_capacity() {
  for (const std::size_t size : sizes().sizes) {
    const job_result& run = ordinary(size);
    if (run.figures.refused > 0) {
      largest_ = can().parses ? size / 4 : (size - std::min(run.figures.refused, size)) * 3 / 4;
      if (largest_ < fewest_keys) {
        throw measurement_error("the table refuses ordinary keys; pass key_rules that say which it takes");
      }
    }
    if (!took_every_key(run)) {
      return;
    }
  }
}

// An adapter around uncounted code costs the same for every lookup, and a parser's own loop the same for all
// inputs of one shape. A table with collisions or a tree does not.
bool table_subject::sees_table() {
  const auto insert_cost = [](const job_result& run) {
    return run.figures.costs[workload::insert].value_or(reading{}).cost;
  };
  const bool must_vary = all_meters()[meter_].for_tables->counts_the_test;
  for (std::uint64_t attempt = 1; attempt <= 3 && must_vary && can().parses; ++attempt) {
    if (insert_cost(run_ordinary(largest_ / 4, settings_.options.seed.derive(attempt))) !=
        insert_cost(ordinary(largest_ / 4))) {
      return true;
    }
  }
  return std::any_of(ordinary_.begin(), ordinary_.end(), [&](const auto& entry) {
    const job_figures& figures = entry.second.figures;
    return must_vary ? figures.unusual_lookups >= 2
                     : insert_cost(entry.second) + figures.costs[workload::hit].value_or(reading{}).cost > 0;
  });
}

void table_subject::require_a_measurement() {
  const job_result& usual = ordinary(sizes().screening);
  if (usual.end != job_end::finished || usual.figures.lost > 0) {
    throw measurement_error(usual.end == job_end::finished ? "the table does not hold ordinary keys"
                                                           : "on ordinary keys the run " + usual.death);
  }
  if (!sees_table()) {
    throw measurement_error(
        !all_meters()[meter_].for_tables->counts_the_test
            ? "the work_counter never moved"
            : "every lookup cost the same, so the meter does not see inside the table. Call "
              "hashflood_count_steps() on the target that compiles the table too. For a library that you "
              "cannot rebuild, check its hash function alone, or pass a hashflood::work_counter");
  }
}

const job_result& table_subject::ordinary(std::size_t stored) {
  if (!ordinary_.contains(stored)) {
    ordinary_[stored] = run_ordinary(stored, settings_.options.seed);
  }
  return ordinary_[stored];
}

job_result table_subject::run_ordinary(std::size_t stored, experiment_seed seed) {
  script operations = standard_script(
      distinct_keys(schema(), key_classes(schema()).front(), stored + absent_keys(can()), seed), can());
  // Every key is looked up, which counts those that the table did not keep.
  for (step& each : operations.steps) {
    each = each.measures == workload::hit ? step{action::find, 0, stored, workload::hit} : each;
  }
  return run_job(operations, {.purpose = run_purpose::measurement, .process = 1});
}

run_result table_subject::run(const script& operations, const run_request& request) {
  const size_plan plan = sizes();
  run_result result = result_of(run_job(operations, request));
  if (request.control != nullptr) {
    end_if_memory_ran_away(result, *request.control);
    // The spread of a flood's own costs is no noise.
    for (const workload work : counted_workloads) {
      result.costs[work] =
          result.costs[work] ? std::optional(reading{result.costs[work]->cost}) : std::nullopt;
    }
  } else if (request.purpose != run_purpose::study) {
    const std::size_t near =
        *std::lower_bound(plan.sizes.begin(), plan.sizes.end() - 1, key_count(operations.keys) / 3);
    for (const workload work : counted_workloads) {
      if (const std::optional<reading>& usual = ordinary(near).figures.costs[work];
          usual && result.costs[work]) {
        result.costs[work]->ordinary_cost = usual->cost;
      }
    }
  }
  return result;
}

double table_subject::adapter_steps_per_byte() {
  const std::size_t stored = sizes().screening;
  const std::size_t key_size =
      schema().kind() == key_kind::string ? key_classes(schema()).front().size : sizeof(uint128);
  return static_cast<double>(ordinary(stored).figures.adapter_steps) /
         static_cast<double>(stored * std::max<std::size_t>(key_size, 1));
}

job_result table_subject::run_job(const script& operations, const run_request& request) {
  constexpr std::size_t study_memory = std::size_t{512} << 20;
  const check_budget& budget = settings_.budget;
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline_ - wall_clock::now());
  const bool studies = request.purpose == run_purpose::study;
  // A key may be held by the table, by its copy and by the list between them.
  std::size_t key_memory = 6 * key_bytes(operations.keys) + 256 * key_count(operations.keys);
  for (const step& each : operations.steps) {
    key_memory += each.what == action::churn ? 256 * each.most : 0;
  }
  const job_order order{
      .meter = meter_,
      .first_table = request.on_first_table,
      .step_limit =
          request.control != nullptr
              ? std::min(work_limit(operations, *request.control, adapter_steps_per_byte()), budget.steps)
              : budget.steps,
      .memory_bytes = budget.memory_bytes + key_memory + (studies ? study_memory : 0),
      .time = studies ? left : std::min(left, budget.time / 10),
      .latest = left};
  job_result result;
  if (left.count() > 0) {
    result = hosts_.at(request.process).run(order, operations);
  }
  if (left.count() <= 0 || (result.end == job_end::over_time && wall_clock::now() >= deadline_)) {
    throw measurement_error(
        fmt::format("the check used up its {} ms; raise check_budget::time", budget.time.count()));
  }
  return result;
}

}  // namespace hashflood::detail::checking
