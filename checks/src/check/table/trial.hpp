#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "check/bug_report.hpp"
#include "check/table/team.hpp"

namespace hashflood::detail::checking {

/// A job, with all that it takes to judge the result.
struct trial {
  job task;
  std::size_t keys = 0;
  job_figures control{};
  job_figures unit{};  ///< Short ordinary keys in a table of about this size.
  std::vector<workload> judged{all_workloads.begin(), all_workloads.end()};
  bool may_refuse = true;  ///< False for ordinary keys, which a table has no excuse to turn away.
};

enum class symptom { none, unfinished, refusal, lost_keys, unseen_work, crash, no_memory, runaway_memory };

struct observation {
  trial tried;
  job_result result;
  symptom shown = symptom::none;

  std::optional<cost_point> point(workload work) const;
  double ratio(workload work) const { return point(work).value_or(cost_point{}).ratio(); }
  workload dearest() const;
  /// How many times longer the hits took than the control's, if the meter shows no reason for it.
  double unexplained_time() const;
};

struct rehash_point {
  std::size_t keys;
  std::uint64_t buckets;  ///< 0 when the table does not tell.
};

/// Runs trials on a team's tables, with each control measured once.
class test_bench {
 public:
  test_bench(const table_setup& setup, const check_settings& settings, const check_call& call);

  /// Chooses the meter and the sizes. Throws `measurement_error` when there is no meter.
  void calibrate();

  const key_domain& space() const { return setup_.space; }
  const subject_abilities& can() const { return setup_.subject.can; }
  experiment_seed seed() const { return settings_.options.seed; }
  host_team& team() { return team_; }
  table_meter meter() const { return meter_; }
  /// Whether the meter has shown that it sees inside the table.
  bool sees_table() const;
  /// Three sizes, each four times the last.
  const std::vector<std::size_t>& sizes() const { return sizes_; }
  const std::vector<rehash_point>& rehashes();

  /// The classes of keys that two processes place alike, once they have been looked for.
  std::optional<std::vector<std::size_t>>& alike_classes() { return alike_classes_; }

  /// Whether the table bounds its chains. One cost that levels off may only mean that the keys ran out.
  bool has_defended() const { return has_refused_ || levelled_off_ >= 3; }
  bool has_refused() const { return has_refused_; }
  void note_refusal() { has_refused_ = true; }
  void note_levelling_off() { ++levelled_off_; }

  job_result run(std::size_t member, job task) const;
  key_list ordinary_keys(std::size_t stored, std::size_t group = 0) const;
  /// What every workload costs on ordinary keys.
  const job_result& ordinary(std::size_t stored);

  /// For keys whose last `absent_keys` are not inserted. Empty when there is no control that the table takes.
  std::optional<trial> trial_of(key_list keys, std::optional<key_list> control = std::nullopt);
  observation observe(trial tried, std::size_t member = host_team::first_victim) const;

 private:
  table_meter choose_meter();
  void fit_sizes_to_capacity();
  bool varies_between_inputs();

  const table_setup& setup_;
  const check_settings& settings_;
  host_team team_;
  table_meter meter_ = table_meter::blocks;
  bool sees_parser_ = false;
  bool has_refused_ = false;
  int levelled_off_ = 0;
  std::vector<std::size_t> sizes_;
  std::map<std::size_t, job_result> ordinary_;
  std::map<std::string, job_result> controls_;
  std::optional<std::vector<rehash_point>> rehashes_;
  std::optional<std::vector<std::size_t>> alike_classes_;
};

/// A run is stopped at this multiple of its control's work.
inline constexpr std::uint64_t work_allowance = 100;

}  // namespace hashflood::detail::checking
