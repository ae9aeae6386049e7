#include "check/process/pipes.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <sstream>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

descriptor above_standard_streams(int number) {
  descriptor given(number);
  return number > STDERR_FILENO ? std::move(given) : descriptor(fcntl(number, F_DUPFD_CLOEXEC, 3));
}

bool read_exactly(int from, char* bytes, std::size_t size, std::optional<wall_clock::time_point> deadline) {
  while (size > 0) {
    if (deadline) {
      const auto left = std::chrono::ceil<std::chrono::milliseconds>(*deadline - wall_clock::now()).count();
      pollfd ready{.fd = from, .events = POLLIN, .revents = 0};
      if (poll(&ready, 1, static_cast<int>(std::clamp<long>(left, 0, 1000))) <= 0) {
        if (left <= 0) {
          return false;
        }
        continue;
      }
    }
    const ssize_t got = read(from, bytes, size);
    if (got == 0 || (got < 0 && errno != EINTR)) {
      return false;
    }
    bytes += std::max<ssize_t>(got, 0);
    size -= static_cast<std::size_t>(std::max<ssize_t>(got, 0));
  }
  return true;
}

}  // namespace

void descriptor::close() {
  if (is_open()) {
    ::close(std::exchange(number_, -1));
  }
}

pipe_pair::pipe_pair() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw_system_failure("make a pipe");
  }
  reader = above_standard_streams(ends[0]);
  writer = above_standard_streams(ends[1]);
}

void throw_system_failure(std::string_view action) {
  throw measurement_error(fmt::format("cannot {}: {}", action, std::strerror(errno)));
}

pid_t fork_or_throw() {
  const pid_t child = fork();
  if (child < 0) {
    throw_system_failure("start a process");
  }
  return child;
}

int wait_for_exit(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

void die_with_parent(pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) {
    _exit(1);
  }
}

void reset_signals() {
  for (int number = 1; number < SIGRTMIN; ++number) {
    std::signal(number, SIG_DFL);
  }
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
}

void redirect_to_null(int stream) {
  const int null = open("/dev/null", O_RDWR);
  if (null != stream) {
    dup2(null, stream);
    ::close(null);
  }
}

bool write_fully(int to, std::string_view bytes) {
  sigset_t broken_pipe;
  sigset_t before;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
  while (!bytes.empty()) {
    const ssize_t written = write(to, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) {
      const timespec at_once{};
      sigtimedwait(&broken_pipe, nullptr, &at_once);
      break;
    }
    bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return bytes.empty();
}

std::size_t read_some(descriptor& from, std::string& bytes) {
  std::array<char, 65'536> buffer;
  const ssize_t got = read(from.get(), buffer.data(), buffer.size());
  if (got > 0) {
    bytes.append(buffer.data(), static_cast<std::size_t>(got));
    return static_cast<std::size_t>(got);
  }
  if (got == 0 || (errno != EINTR && errno != EAGAIN)) {
    from.close();
  }
  return 0;
}

bool send_message(int to, std::string_view bytes) {
  // Each write wakes the reader, as does each time that the pipe fills. That costs more than copying does.
  constexpr std::size_t usual_pipe_bytes = 65'536;
  constexpr int large_pipe_bytes = 524'288;
  const std::uint64_t size = bytes.size();
  std::string head(reinterpret_cast<const char*>(&size), sizeof size);
  if (size < usual_pipe_bytes) {
    return write_fully(to, head.append(bytes));
  }
  fcntl(to, F_SETPIPE_SZ, large_pipe_bytes);  // If the system refuses, the pipe keeps its size.
  return write_fully(to, head) && write_fully(to, bytes);
}

std::optional<std::string> receive_message(int from, std::optional<wall_clock::time_point> deadline) {
  std::uint64_t size = 0;
  if (!read_exactly(from, reinterpret_cast<char*>(&size), sizeof size, deadline)) {
    return std::nullopt;
  }
  std::string bytes(size, '\0');
  return read_exactly(from, bytes.data(), size, deadline) ? std::optional(std::move(bytes)) : std::nullopt;
}

std::string read_process_file(pid_t process, std::string_view name) {
  descriptor file(open(fmt::format("/proc/{}/{}", process, name).c_str(), O_RDONLY | O_CLOEXEC));
  std::string bytes;
  while (file.is_open()) {
    read_some(file, bytes);
  }
  return bytes;
}

std::vector<std::string> read_process_words(pid_t process, std::string_view name) {
  std::istringstream stream(read_process_file(process, name));
  std::vector<std::string> words;
  for (std::string word; std::getline(stream, word, '\0');) {
    words.push_back(word);
  }
  return words;
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::transform(words.begin(), words.end(), pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

std::string describe_exit(int status) {
  return WIFSIGNALED(status)
             ? fmt::format("was killed by signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)))
             : fmt::format("exited with status {}", WEXITSTATUS(status));
}

}  // namespace hashflood::detail::checking
