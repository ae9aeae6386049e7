#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "check/runner.hpp"

namespace hashflood::detail::checking {

/// Runs of controls, by name. Empty where there is no control that the subject takes.
using control_runs = std::multimap<std::string, std::optional<run_result>>;

/// Runs one variant of an attack beside its controls, and turns the runs into samples.
class sampler {
 public:
  sampler(subject& target, const attack_variant& variant, control_runs& shared)
      : target_(target), variant_(variant), plan_(variant.sizes), shared_controls_(shared) {}

  /// Empty if the variant has no keys, or no control, for this subject.
  std::optional<screening> take_first_look();
  /// What that look is taken on. Null if there are no keys.
  const trial* first_trial() { return make_trial(plan_.screening); }
  /// Those of the first look, in the order in which to judge them.
  std::vector<workload> workloads() const;

  /// A size for which there is no trial is dropped from the plan.
  void take(std::size_t size, unsigned instance, workload wanted);
  /// For when the subject has gone on to another meter. The first looks stay.
  void forget_measurements();
  judgement judge_so_far(workload work, double plateau) const;

  const trial& trial_at(std::size_t size) const { return *trials_.at(size); }
  std::string_view unit_of(workload work) const;
  bool was_refused() const { return runs_.back().result.end == run_end::refused; }
  const run_result& last_failure() const;
  /// The variant had keys, but ordinary ones of their shape could not be made or run.
  bool lacks_control() const { return lacks_control_; }
  std::optional<sample> last_sample(workload work) const {
    return runs_.empty() ? std::nullopt : sample_of(runs_.back(), work);
  }

 private:
  struct run {
    std::size_t size;
    std::size_t keys;
    unsigned instance;
    run_result result;
    const run_result* control;
    double meter_noise;
    double control_error;
    std::size_t key_length;
  };

  const trial* make_trial(std::size_t size);
  bool look_serves_twice(const trial& tried) const;
  const run_result* control_for(const trial& tried, std::size_t size, run_request request);
  run_result measure(const script& operations, const run_request& request) const;
  std::optional<sample> sample_of(const run& made, workload work) const;

  subject& target_;
  const attack_variant& variant_;
  size_plan plan_;
  control_runs& shared_controls_;
  control_runs own_controls_;
  std::map<std::size_t, std::optional<trial>> trials_;
  std::vector<run> runs_;
  bool lacks_control_ = false;
};

}  // namespace hashflood::detail::checking
