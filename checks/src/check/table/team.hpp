#pragma once

#include <memory>
#include <vector>

#include "check/table/restart.hpp"

namespace hashflood::detail::checking {

/// The hosts of one check: the adversary's copy of the table, and the victims. They start as forks, which is
/// all that a table with a seed per instance needs, and are replaced by fresh processes before any failure.
class host_team {
 public:
  static constexpr std::size_t adversary = 0;
  static constexpr std::size_t first_victim = 1;
  static constexpr std::size_t last_victim = 5;

  enum class origin { forks, fresh, forks_by_choice, forks_for_want_of_fresh };

  host_team(const table_setup& setup, const check_settings& settings, const check_call& call);

  /// Brings in all the victims, in fresh processes if they can be had. Does nothing the second time.
  void complete();
  origin hosts() const { return origin_; }

  /// Fills in the limits that the job leaves at 0. Throws `measurement_error` when the check's time is up.
  job_result run(std::size_t member, job task) const;

 private:
  bool start_together(std::size_t count, bool fresh);

  const table_setup& setup_;
  const check_settings& settings_;
  const check_call& call_;
  wall_clock::time_point deadline_;
  origin origin_ = origin::forks;
  std::vector<std::unique_ptr<host>> members_;
};

}  // namespace hashflood::detail::checking
