#pragma once

#include <map>
#include <vector>

#include "check/table/host_pool.hpp"

namespace hashflood::detail::checking {

/// A table, a parser or a hash function of this program, which runs in child processes.
class table_subject final : public subject {
 public:
  /// Chooses the meter and the sizes. Throws `measurement_error` when there is nothing to measure.
  table_subject(const table_setup& setup, const check_settings& settings, const check_call& call);

  const key_schema& schema() const override { return setup_.schema; }
  subject_abilities can() const override;
  meter_facts meter(run_purpose purpose) const override;
  size_plan sizes() const override;
  process_origin origin() const override { return hosts_.origin(); }
  run_result run(const script& operations, const run_request& request) override;
  void start_together(unsigned victims) override { hosts_.start_together(victims); }

  /// Throws `measurement_error` if a pass would mean nothing.
  void require_a_measurement();

 private:
  void choose_meter();
  void fit_sizes_to_capacity();
  bool sees_table();
  /// What every workload costs on short ordinary keys.
  const job_result& ordinary(std::size_t stored);
  job_result run_ordinary(std::size_t stored, experiment_seed seed);
  double adapter_steps_per_byte();
  job_result run_job(const script& operations, const run_request& request);

  const table_setup& setup_;
  const check_settings& settings_;
  wall_clock::time_point deadline_;
  host_pool hosts_;
  std::size_t meter_ = 0;
  std::size_t largest_ = 0;
  std::map<std::size_t, job_result> ordinary_;
};

}  // namespace hashflood::detail::checking
