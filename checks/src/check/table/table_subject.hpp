#pragma once

#include <map>
#include <vector>

#include "check/table/host_pool.hpp"

namespace hashflood::detail::checking {

/// What the views of one check share, under one meter.
struct table_session {
  const table_setup& setup;
  const check_settings& settings;
  wall_clock::time_point deadline;
  std::size_t meter;  ///< An index into `all_meters`.
  host_pool hosts;
};

/// A table, a parser or a hash function of this program, through one view of its keys. It runs in child
/// processes.
class table_subject final : public subject {
 public:
  static bool has_enough_keys(const key_schema& schema);

  /// Chooses the sizes. Throws `measurement_error` when there is nothing to measure.
  table_subject(table_session& session, std::size_t view);

  const key_schema& schema() const override { return session_.setup.views[view_].schema; }
  subject_abilities can() const override;
  meter_facts meter(run_purpose purpose) const override;
  size_plan sizes() const override;
  process_origin origin() const override { return session_.hosts.origin(); }
  run_result run(const script& operations, const run_request& request) override;
  void start_together(unsigned victims) override { session_.hosts.start_together(victims); }
  std::vector<std::string> code_files() const override;
  double table_share() const override;

  /// What every workload costs on short ordinary keys, at the size of a first look.
  const job_result& usual_run() { return ordinary(sizes().screening); }

 private:
  void fit_sizes_to_capacity();
  const job_result& ordinary(std::size_t stored);
  double adapter_steps_per_byte();
  job_result run_job(const script& operations, const run_request& request, std::uint64_t step_limit);

  table_session& session_;
  std::size_t view_;
  std::size_t largest_ = 0;
  bool has_fixed_capacity_ = false;
  std::map<std::size_t, job_result> ordinary_;
};

}  // namespace hashflood::detail::checking
