#pragma once

#include <deque>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "check/table/job.hpp"

namespace hashflood::detail::checking {

/// What a host needs to carry out jobs.
struct table_setup {
  const check_subject& subject;
  key_domain space;
  work_counter counter;

  std::unique_ptr<table_instance> make() const;
};

/// One job's view of its table, in a process that can be spared. It reports as it goes, because the table may
/// end the process at any call.
class worker {
 public:
  worker(const table_setup& setup, const job& task, std::unique_ptr<table_instance> table, int reports);

  /// Carries out the job, and returns only if it finished.
  void run();

  const job_order& order() const { return task_.order; }
  const key_list& keys() const { return task_.keys; }
  const key_domain& space() const { return setup_.space; }
  const subject_abilities& can() const { return setup_.subject.can; }
  const table_setup& setup() const { return setup_; }
  experiment_seed seed() const { return experiment_seed{order().seed}; }
  job_figures& figures() { return figures_; }
  table_instance& table() { return *table_; }

  /// Whether most of the job's work is spent, so that a search should settle for what it has.
  bool is_short_of_steps() const;

  /// Drops the table first, so that a C table with one global state works too.
  void renew_table();
  /// Keeps keys alive for a table that holds views of them.
  const key_list& keep(key_list keys) { return kept_.emplace_back(std::move(keys)); }

  void execute(const key_list& keys, std::span<table_call> calls);
  std::vector<table_call> apply(table_op op, const key_list& keys);
  std::vector<table_call> apply(table_op op, const key_list& keys, std::size_t first, std::size_t count);

  /// Executes the calls, and records as the workload's cost the mean of those that do `judged`.
  void measure(workload work, const key_list& keys, std::span<table_call> calls, table_op judged);

  void report_figures();
  /// Adds to the keys reported so far, or replaces them.
  void report_keys(const key_list& keys, bool replace = false) const;
  void report_values(const std::vector<std::uint64_t>& values, const std::string& text = "") const;

 private:
  [[noreturn]] static void stop_at_step_limit();

  const table_setup& setup_;
  const job& task_;
  std::unique_ptr<table_instance> table_;
  int reports_;
  work_meter meter_;
  job_figures figures_;
  std::deque<key_list> kept_;
  std::span<const table_call> measuring_;
  std::uint64_t steps_at_start_ = 0;
  std::uint64_t steps_before_workload_ = 0;
};

std::vector<table_call> calls_for(table_op op, std::size_t first, std::size_t count);

/// Exit statuses of a worker, chosen to be unlike a program's own.

inline constexpr int worker_over_steps = 201;
inline constexpr int worker_out_of_memory = 202;

/// Makes this process one that workers can run in.
void prepare_worker_process();

/// Folds a worker's reports, of which the last may be cut off.
job_result read_reports(std::string_view bytes, const key_domain& space);

void run_workloads(worker& work);
void run_churn(worker& work);
void run_copy(worker& work);
void survey_growth(worker& work);
void trace_misses(worker& work);
void search_dear_keys(worker& work);
void fill_probe_path(worker& work);
void force_growth(worker& work);
void discover_structure(worker& work);
void find_weak_pair(worker& work);
void rate_weak_pair(worker& work);

/// A chained table round a hash function alone, which counts its own work.
std::unique_ptr<table_instance> model_table(std::unique_ptr<table_instance> hasher);

}  // namespace hashflood::detail::checking
