#pragma once

#include <string>
#include <vector>

#include <hashflood/detail/check/program_check.hpp>

#include "check/meters/meter.hpp"

namespace hashflood::detail::checking {

/// What a meter has shown of the program.
struct calibration {
  const meter* used = nullptr;
  double start_up = 0;  ///< The work of a run on a few keys.
  double noise = 0;     ///< How far the work of two runs on one input may differ.
  std::size_t start_up_forks = 0;
  double ordinary_key = 0;
};

/// The user's program: how it starts, how many keys it gets through quickly, and which meter serves it.
class metered_program {
 public:
  explicit metered_program(const program_request& request) : request_(request), launch_{request.command} {}

  /// Throws `measurement_error` for a program that fails on ordinary keys, or does nothing with them.
  void calibrate();
  /// Goes on with CPU time, for runs that have to start before their input is known.
  void use_cpu_time();

  const launch& program() const { return launch_; }
  const child_result& start_up() const { return start_up_; }
  const calibration& metering() const { return metering_; }
  const calibration& timing() const { return timing_; }
  /// The description of each meter that has served, and why each that an automatic choice left could not.
  const std::vector<std::string>& meters_used() const { return meters_used_; }
  const std::vector<std::string>& passed_over() const { return passed_over_; }
  /// Whether the program takes a key twice, which is how hits are made.
  bool takes_repeats() const { return takes_repeats_; }
  std::size_t most_keys() const { return request_.most_keys.value_or(65'536); }
  std::size_t screening_keys() const { return screening_keys_; }
  /// The CPU time of a line with an ordinary key.
  double line_nanoseconds() const { return line_nanoseconds_; }
  /// Whether one chain of all the keys of a first look would add too little to that time.
  bool has_too_few_keys() const;
  /// The lines whose time stands out from the noise of a run.
  std::size_t lines_to_time() const;

  key_list ordinary_keys(std::size_t count) const;
  /// Each key once, and then `repeats` lines that go round those from `first_repeated` on.
  std::string input_of(const key_list& keys, std::size_t repeats = 0, std::size_t first_repeated = 0) const;
  child_result run_plainly(const std::string& input) const;
  /// Throws `measurement_error` when the whole check's time is up.
  child_limits limits() const;
  /// The work of a run beyond its start-up. Where an automatic choice of meter fails, it goes on with the
  /// next and throws `meter_changed`.
  double work_of(const std::string& input, const child_result& plain);

 private:
  void learn_start_up();
  void skip_a_costly_wrapper(const child_limits& inspecting);
  void find_screening_size();
  void choose_meter(const meter* first);
  calibration calibrate(const meter& candidate) const;
  double cost_of_an_ordinary_key(const calibration& so_far) const;
  metered_run measure(const calibration& with, const std::string& input, const child_result& plain) const;
  void leave_meter(const meter& failed, const std::string& cause);

  const program_request& request_;
  launch launch_;
  double work_before_ = seconds_of_work();
  std::string few_keys_;
  child_result start_up_;
  bool takes_repeats_ = false;
  std::size_t screening_keys_ = 0;
  double line_nanoseconds_ = 0;
  calibration metering_;
  calibration timing_;
  std::vector<std::string> meters_used_;
  std::vector<std::string> passed_over_;
};

}  // namespace hashflood::detail::checking
