#pragma once

#include <hashflood/detail/experiments/sweep.hpp>

namespace hashflood::detail {

/// How the trials of one series are run.
struct series_plan {
  series_role role;
  std::string label;
  const table_entry* table;
  const defense_entry* defense;
  table_options options;
  unsigned trials;
};

/// An experiment with its defaults filled in. It refers to `wanted`, and throws `input_error` where parts do
/// not fit.
class sweep_plan {
 public:
  explicit sweep_plan(const experiment& wanted);

  workload craft(std::uint64_t keys) const;
  experiment_seed trial_seed(const series_plan& planned, std::uint64_t keys, unsigned number) const;
  /// The ordinary series runs on a control made to match `crafted`.
  trial_costs run_trial(const series_plan& planned, const workload& crafted, unsigned number) const;

  const table_attack& attack;
  hash_choice hash;
  bool attacks_own_hash;
  key_rules rules;
  std::vector<std::uint64_t> sizes;
  std::vector<series_plan> series;

 private:
  std::uint64_t buckets_for(std::uint64_t keys, const defense_entry* defense) const;
  void plan_sizes();
  void plan_series(key_kind kind);

  const experiment& wanted_;
};

}  // namespace hashflood::detail
