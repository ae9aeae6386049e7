#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "check/process/pipes.hpp"

namespace hashflood::detail::checking {

struct instruction_count {
  std::optional<std::uint64_t> total{};
  std::string why_none{};  ///< A clause.
};

/// What decides whether the hardware counter can serve, apart from the error that it gives.
struct counter_conditions {
  int paranoid_level = 2;  ///< kernel.perf_event_paranoid
  bool under_seccomp = false;
  bool hybrid_processor = false;

  static counter_conditions of_this_process();
};

/// The layout that `perf_event_open` is asked for.
struct counter_reading {
  std::uint64_t count = 0;
  std::uint64_t time_enabled = 0;
  std::uint64_t time_running = 0;
};

/// Why `perf_event_open` failed with this `errno`, as a clause.
std::string explain_refusal(int error, const counter_conditions& conditions);

/// None if the counter missed a part of the run: the count would be a guess.
instruction_count count_from(const counter_reading& reading, const counter_conditions& conditions);

/// Counts in hardware what a process and its descendants do in user space, each from its first exec.
class instruction_counter {
 public:
  /// 0 is this process.
  explicit instruction_counter(pid_t process) : instruction_counter(process, true) {}
  /// From now on, and with no descendants.
  static instruction_counter of_this_thread() { return {0, false}; }

  /// Why the counter could not be opened, if so.
  const std::optional<std::string>& refusal() const { return refusal_; }
  instruction_count count() const;
  std::optional<counter_reading> read() const;

 private:
  instruction_counter(pid_t process, bool follows_program);

  descriptor counter_;
  std::optional<std::string> refusal_;
};

}  // namespace hashflood::detail::checking
