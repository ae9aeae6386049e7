#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sys/time.h>

#include "check/process/pipes.hpp"

// A keeper stands between the check and a user's program. Orphans are handed to it, so it can find every
// process that the program leaves, even one in a session of its own. It kills them all when the program ends
// or when its lifeline closes, which happens however the check ends.
namespace hashflood::detail::checking {

struct launch {
  std::vector<std::string> words;
  std::optional<std::vector<std::string>> environment{};  ///< Unset: this process's.
  std::string folder{};                                   ///< Empty: the current one.
};

struct keeper_pipes {
  int input;
  int output;
  int errors;
  int lifeline;  ///< One byte starts the program.
  int summary;
};

struct keeper_summary {
  int start_error = 0;  ///< From exec.
  int status = 0;
  double user_seconds = 0;  ///< Of the program and all its descendants.
  double system_seconds = 0;
};

/// In a forked child.
[[noreturn]] void keep(launch program, const keeper_pipes& pipes);

double seconds_of(timeval time);

struct process_facts {
  pid_t id = 0;
  pid_t parent = 0;
  double cpu_seconds = 0;  ///< With that of the children it has waited for.
  long threads = 0;
  std::size_t resident_bytes = 0;
  char state = 0;  ///< Of its first thread, as in proc(5). `descendants_of` gives R if any thread has that.
  bool had_children = false;  ///< It has waited for some, whose page faults then count. An exec keeps that.
};

/// Empty when the process is gone.
std::optional<process_facts> facts_about(pid_t process);

/// Parents before their children.
std::vector<process_facts> descendants_of(pid_t ancestor);

/// Whether a run has used up its `limit` in seconds. On a busy machine it may only be waiting for a
/// processor, and then it may go on until it has had that much CPU time.
bool has_had_its_time(const std::vector<process_facts>& family, double elapsed, double limit);

/// The executable that the shell would run for `name`, given a PATH. Empty if there is none.
std::string find_program(const std::string& name, const char* search_path);

}  // namespace hashflood::detail::checking
