#pragma once

#include <exception>
#include <optional>
#include <string>
#include <string_view>

#include "check/process/instruction_counter.hpp"
#include "check/process/keeper.hpp"

namespace hashflood::detail::checking {

/// Unwinds a check, so that its children and files are gone before the signal takes its course.
struct interrupted : std::exception {
  explicit interrupted(int signal_number) : number(signal_number) {}
  int number;
};

struct child_limits {
  double wall_seconds = 10;   ///< See `has_had_its_time`.
  double work_seconds = 1e9;  ///< See `seconds_of_work`.
  double cpu_seconds = 1e9;
  std::size_t memory_bytes = 0;
  bool keeps_output = false;
  bool inspects =
      false;  ///< Looks at the program once it has read its input, and before it learns of the end.
};

enum class child_end { exited, over_time, over_memory, over_output };

struct child_result {
  child_end end = child_end::exited;
  int status = 0;
  double user_seconds = 0;
  double cpu_seconds = 0;
  std::size_t unread_bytes = 0;
  std::string output{};
  std::string errors{};  ///< The last of them.
  instruction_count instructions{};

  long threads = 0;                       ///< If inspected.
  std::vector<std::string> code_files{};  ///< If inspected: the executables first, and then their libraries.
  bool had_children = false;              ///< If inspected: processes that ended before it read its input.
  std::optional<launch> unwrapped{};      ///< If inspected: the program that a wrapper script turned into.

  bool succeeded() const { return end == child_end::exited && status == 0 && unread_bytes == 0; }
  /// With a status of its own choice, and not by a signal or a limit.
  bool exited_with_an_error() const;
  /// What went wrong, as a clause.
  std::string failure() const;
};

/// While one lives, SIGINT, SIGTERM and SIGHUP make `child::finish` throw `interrupted`.
class interrupt_scope {
 public:
  interrupt_scope();
  interrupt_scope(const interrupt_scope&) = delete;
  interrupt_scope& operator=(const interrupt_scope&) = delete;
  ~interrupt_scope();

  static void throw_if_signalled();
};

/// The CPU time of this process and its children, and the time for which programs slept. Waiting for a
/// processor does not count, so a busy machine uses up no budget.
double seconds_of_work();

/// One run of a user's program, with no shell. It starts at once and waits for its input.
class child {
 public:
  explicit child(launch program, bool counts_instructions = false);
  child(const child&) = delete;
  child& operator=(const child&) = delete;
  ~child();

  /// Throws `input_error` when the program could not be started.
  child_result finish(std::string_view input, const child_limits& limits);

 private:
  void exchange(std::string_view& input, const child_limits& limits, child_result& result);
  void drain(const child_limits& limits, child_result& result, short output_events, short error_events);
  child_end look_at_limits(const child_limits& limits, double elapsed, double since_last_look);
  void inspect(child_result& result) const;
  std::size_t unread_bytes() const;

  launch program_;
  pipe_pair input_;
  pipe_pair output_;
  pipe_pair errors_;
  pipe_pair lifeline_;
  pipe_pair summary_;
  std::optional<instruction_counter> counter_;
  std::size_t output_bytes_ = 0;
  std::size_t peak_bytes_ = 0;
  double extra_cpu_seconds_ = 0;
  double asleep_seconds_ = 0;
  pid_t keeper_ = 0;
};

}  // namespace hashflood::detail::checking
