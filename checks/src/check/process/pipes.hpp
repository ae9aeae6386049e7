#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sys/types.h>

// The system calls that both kinds of check share. Failures throw `measurement_error`.
namespace hashflood::detail::checking {

using wall_clock = std::chrono::steady_clock;

/// No child gets this variable: valgrind and the sanitizers' symbolizer would fetch from the servers in it.
inline constexpr const char* debuginfod_variable = "DEBUGINFOD_URLS";

class descriptor {
 public:
  descriptor() = default;
  explicit descriptor(int number) : number_(number) {}
  descriptor(descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  descriptor& operator=(descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~descriptor() { close(); }

  int get() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  void close();

 private:
  int number_ = -1;
};

/// Both ends close on exec, and neither is a standard stream, even if one of those was closed.
struct pipe_pair {
  pipe_pair();
  descriptor reader;
  descriptor writer;
};

[[noreturn]] void throw_system_failure(std::string_view action);

pid_t fork_or_throw();

/// The status from `waitpid`.
int wait_for_exit(pid_t child);

/// In a child: the kernel kills it when `parent` ends, however that comes.
void die_with_parent(pid_t parent);

/// In a child: default actions, nothing blocked, and no core file.
void reset_signals();

void redirect_to_null(int stream);

/// False when the reader is gone; raises no SIGPIPE. Allocates nothing.
bool write_fully(int to, std::string_view bytes);

/// Appends what is ready, and closes `from` at its end. Gives the bytes read.
std::size_t read_some(descriptor& from, std::string& bytes);

/// A message is its length and then its bytes.
bool send_message(int to, std::string_view bytes);

/// Empty at the deadline, or when the writer is gone.
std::optional<std::string> receive_message(int from, std::optional<wall_clock::time_point> deadline);

/// A file of /proc; empty when the process is gone.
std::string read_process_file(pid_t process, std::string_view name);

/// The words of a file such as /proc/PID/cmdline, where NUL ends each.
std::vector<std::string> read_process_words(pid_t process, std::string_view name);

/// An argument or environment vector that points into `words`.
std::vector<char*> pointers_to(std::vector<std::string>& words);

/// "was killed by signal 11 (Segmentation fault)" or "exited with status 3".
std::string describe_exit(int status);

}  // namespace hashflood::detail::checking
