#pragma once

#include <map>
#include <string>
#include <vector>

#include <hashflood/detail/check/program_check.hpp>
#include <hashflood/error.hpp>

#include "check/process/child.hpp"

namespace hashflood::detail::checking {

/// A meter that was chosen automatically cannot go on, though the program may be sound.
class meter_failure : public measurement_error {
 public:
  using measurement_error::measurement_error;
};

/// Feeds keys to fresh runs of the user's program, under the meters.
class program_runner {
 public:
  explicit program_runner(const program_request& request);

  /// Learns how the program starts and chooses the meter. Throws `measurement_error` for a program that fails
  /// on a few ordinary keys.
  void calibrate();

  /// Gives up counting, which is slow, for CPU time.
  void use_cpu_time();
  /// Goes on with the next meter that works. No earlier cost can be compared with a later one.
  void give_way(const meter_failure& failure);
  /// Throws `meter_failure`, or a plain `measurement_error` if the user named the meter.
  [[noreturn]] void fail_meter(const std::string& cause) const;

  const program_request& request() const { return request_; }
  const key_domain& space() const { return request_.space; }
  program_meter meter() const { return meter_; }
  bool counts() const { return meter_ != program_meter::cpu_time; }
  /// For each meter that an automatic choice has passed over, why.
  const std::vector<std::string>& passed_over() const { return passed_over_; }
  /// Whether the program takes a key twice, which is how hits are made.
  bool takes_repeats() const { return takes_repeats_; }
  const launch& program() const { return program_; }

  key_list ordinary_keys(std::size_t count) const;
  /// Each key once, and then `repeats` lines that go round them again.
  std::string input_of(const key_list& keys, std::size_t repeats) const;
  /// Throws `measurement_error` when the whole check's time is up.
  child_limits limits(double slowdown = 1) const;

  child_result run_natively(const std::string& input, double cpu_seconds = 1e9) const;
  /// A run on a few keys.
  const child_result& start_up() const { return start_up_; }

  /// Instructions or nanoseconds, start-up taken off. Throws `measurement_error` when the run fails.
  double cost_of(const std::string& input);
  /// Times one more run, and lowers the input's known cost if that run was faster.
  void time_again(const std::string& input);
  /// Whether the last cost is that of a run stopped at its limit, and so too low.
  bool last_was_cut() const { return last_was_cut_; }
  /// How far two costs of one input may differ.
  double noise() const { return noise_; }

 private:
  void unwrap();
  void choose_meter();
  void use_first_meter_from(program_meter first);
  void use_counter(program_meter meter);
  double gross_cost(const std::string& input);
  double timed_run(const std::string& input);
  instruction_count count_in_hardware(const std::string& input) const;
  instruction_count count_with_valgrind(const std::string& input);

  const program_request& request_;
  launch program_;
  wall_clock::time_point started_ = wall_clock::now();
  std::string few_keys_;
  child_result start_up_;
  program_meter meter_ = program_meter::cpu_time;
  std::vector<std::string> passed_over_;
  std::size_t start_up_forks_ = 0;
  bool takes_repeats_ = false;
  bool last_was_cut_ = false;
  double start_up_cost_ = 0;
  double noise_ = 0;
  std::map<std::size_t, std::pair<double, bool>> known_costs_;
};

}  // namespace hashflood::detail::checking
