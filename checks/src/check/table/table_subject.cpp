#include "check/table/table_subject.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <link.h>

#include <hashflood/detail/check/attack_plan.hpp>
#include <hashflood/detail/check/judge_constants.hpp>
#include <hashflood/detail/text.hpp>

#include "check/meters/meter.hpp"

namespace hashflood::detail::checking {
namespace {

constexpr std::size_t fewest_keys = 256;
constexpr double learning_runs = 8;
constexpr std::array counted_workloads{workload::insert, workload::hit, workload::miss, workload::churn,
                                       workload::copy};

bool took_every_key(const job_result& run) {
  return run.end == job_end::finished && run.figures.refused == 0 && run.figures.lost == 0;
}

/// The work of the script, if each operation cost as much as the control's costliest. A limit of work also
/// counts the adapter, which in an unoptimised build can cost far more than a quick table does.
double usual_work(const script& operations, const run_result& control, double adapter_steps_per_byte) {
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
    count += each.count * (each.what == action::churn ? churn_operations : 1) +
             (each.what == action::copy ? each.most : 0);
  }
  return costliest * static_cast<double>(count);
}

run_result result_of(job_result job) {
  const job_figures& figures = job.figures;
  run_result result{.ending = "the run " + job.death,
                    .last_workload = figures.running,
                    .costs = figures.costs,
                    .values = std::move(job.values),
                    .found = std::move(job.found),
                    .found_costs = std::move(job.found_costs)};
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

bool table_subject::has_enough_keys(const key_schema& schema) {
  const std::size_t needed = fewest_keys + absent_keys({});
  return key_count(distinct_keys(schema, key_classes(schema).front(), needed, experiment_seed{0})) == needed;
}

table_subject::table_subject(table_session& session, std::size_t view) : session_(session), view_(view) {
  // A small key type must leave room for absent keys, and for chains that grow with the table.
  const std::size_t absent = absent_keys({});
  const check_settings& settings = session.settings;
  // Under valgrind the largest size would take too long, so it is left to cases of doubt.
  const std::size_t wanted =
      settings.budget.keys / (all_meters()[session.meter].for_tables->host_words != nullptr ? 4 : 1);
  largest_ = std::max(key_count(distinct_keys(schema(), key_classes(schema()).front(), wanted + absent,
                                              settings.options.seed)),
                      fewest_keys + absent) -
             absent;
  fit_sizes_to_capacity();
}

subject_abilities table_subject::can() const {
  subject_abilities can = session_.setup.maker.can;
  if (session_.settings.options.never_erases) {
    can.erases = can.drains = false;
  }
  if (!can.finds && !can.parses) {
    can.finds = can.counts_buckets = true;  // The model table does.
  }
  return can;
}

meter_facts table_subject::meter(run_purpose /*purpose*/) const { return all_meters()[session_.meter].facts; }

size_plan table_subject::sizes() const {
  constexpr std::size_t smallest = 12;
  constexpr std::size_t most_keys = 1'000'000;
  size_plan plan{.sizes = {}, .reserve = has_fixed_capacity_ || 4 * largest_ > most_keys ? 0 : 4 * largest_};
  for (std::size_t size = largest_; size >= smallest && plan.sizes.size() < 5; size /= 4) {
    plan.sizes.insert(plan.sizes.begin(), size);
  }
  // A chain has to be long to show beside the cost of a hash.
  plan.screening =
      *std::lower_bound(plan.sizes.begin(), plan.sizes.end(), std::max(largest_ / 16, fewest_keys / 2));
  return plan;
}

std::vector<std::string> table_subject::code_files() const {
  std::vector<std::string> files{"/proc/self/exe"};
  dl_iterate_phdr(
      [](dl_phdr_info* object, std::size_t /*size*/, void* list) {
        static_cast<std::vector<std::string>*>(list)->emplace_back(object->dlpi_name);
        return 0;
      },
      &files);
  return files;
}

double table_subject::table_share() const {
  const std::optional<reading>& usual = ordinary_.rbegin()->second.figures.costs[workload::insert];
  return can().parses && usual ? all_meters()[session_.meter].table_share_of(usual->cost) : 1;
}

/// A table of fixed capacity may refuse ordinary keys once it is full.
void table_subject::fit_sizes_to_capacity() {
  for (const std::size_t size : sizes().sizes) {
    const job_result& run = ordinary(size);
    if (run.figures.refused > 0) {
      has_fixed_capacity_ = true;
      largest_ = can().parses ? size / 4 : (size - std::min(run.figures.refused, size)) * 3 / 4;
      if (largest_ < fewest_keys) {
        throw measurement_error("the table refuses ordinary keys; pass key_rules that say which it takes");
      }
    }
    // A table that is this slow on ordinary keys floods, and larger sizes would only cost time.
    const auto cost_of = [](const job_result& each) { return each.figures.costs[workload::insert]->cost; };
    if (!took_every_key(run) || cost_of(run) > ample_slowdown * (cost_of(ordinary_.begin()->second) + 1)) {
      return;
    }
  }
}

const job_result& table_subject::ordinary(std::size_t stored) {
  if (ordinary_.contains(stored)) {
    return ordinary_[stored];
  }
  script operations =
      standard_script(distinct_keys(schema(), key_classes(schema()).front(), stored + absent_keys(can()),
                                    session_.settings.options.seed),
                      can());
  // Every key is looked up, which counts those that the table did not keep.
  for (step& each : operations.steps) {
    each = each.measures == workload::hit ? step{action::find, 0, stored, workload::hit} : each;
  }
  return ordinary_[stored] = run_job(operations, {.purpose = run_purpose::measurement, .process = 1},
                                     session_.settings.budget.steps);
}

run_result table_subject::run(const script& operations, const run_request& request) {
  const size_plan plan = sizes();
  const auto budget = static_cast<double>(session_.settings.budget.steps);
  const double usual = request.control != nullptr
                           ? usual_work(operations, *request.control, adapter_steps_per_byte())
                           : budget;
  // A learner's one run stands for many.
  const bool learns = operations.steps.front().what == action::learn;
  const double limit = learns ? learning_runs * budget : std::min(stopping_slowdown * usual, budget);
  job_result job = run_job(operations, request, static_cast<std::uint64_t>(std::min(limit, 0x1p62)));
  const bool met_budget = job.end == job_end::over_steps && limit < stopping_slowdown * usual;
  run_result result = result_of(std::move(job));
  if (all_meters()[session_.meter].for_tables->sees_everything) {
    result.costs[workload::hit_time].reset();
  }
  if (request.control != nullptr) {
    result.cut_at = met_budget ? std::optional(limit / usual) : std::nullopt;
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
      if (const std::optional<reading>& plain = ordinary(near).figures.costs[work];
          plain && result.costs[work]) {
        result.costs[work]->ordinary_cost = plain->cost;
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

job_result table_subject::run_job(const script& operations, const run_request& request,
                                  std::uint64_t step_limit) {
  constexpr std::size_t study_memory = std::size_t{512} << 20;
  const check_budget& budget = session_.settings.budget;
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(session_.deadline - wall_clock::now());
  const bool studies = request.purpose == run_purpose::study;
  // Valgrind takes memory of its own.
  const bool is_wrapped = all_meters()[session_.meter].for_tables->host_words != nullptr;
  // A key may be held by the table, by its copy and by the list between them.
  std::size_t key_memory = 6 * key_bytes(operations.keys) + 256 * key_count(operations.keys);
  for (const step& each : operations.steps) {
    key_memory += each.what == action::churn ? 256 * each.most : 0;
  }
  const job_order order{
      .meter = session_.meter,
      .view = view_,
      .first_table = request.on_first_table,
      .step_limit = step_limit,
      .memory_bytes = budget.memory_bytes + key_memory + (studies || is_wrapped ? study_memory : 0),
      .time = studies ? left : std::min(left, budget.time / 10),
      .latest = left};
  job_result result;
  if (left.count() > 0) {
    result = session_.hosts.at(request.process).run(order, operations);
  }
  if (result.end == job_end::lost_meter) {
    throw meter_unusable("it gave no exact count");
  }
  if (left.count() <= 0 || (result.end == job_end::over_time && wall_clock::now() >= session_.deadline)) {
    throw measurement_error(
        fmt::format("the check used up its {} ms; raise check_budget::time", budget.time.count()));
  }
  return result;
}

}  // namespace hashflood::detail::checking
