#include "check/process/keeper.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <iterator>
#include <sstream>

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

namespace hashflood::detail::checking {
namespace {

std::vector<int> numbered_entries(const char* folder) {
  std::vector<int> numbers;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(folder, failure), end; !failure && entry != end;
       entry.increment(failure)) {
    if (const int number = std::atoi(entry->path().filename().c_str()); number > 0) {
      numbers.push_back(number);
    }
  }
  return numbers;
}

[[noreturn]] void become_program(launch& program, const keeper_pipes& pipes, pid_t keeper, int failures) {
  die_with_parent(keeper);
  setpgid(0, 0);
  reset_signals();
  dup2(pipes.input, STDIN_FILENO);
  dup2(pipes.output, STDOUT_FILENO);
  dup2(pipes.errors, STDERR_FILENO);
  unsetenv(debuginfod_variable);
  if (program.environment) {
    std::erase_if(*program.environment,
                  [](const std::string& each) { return each.starts_with(debuginfod_variable); });
  }
  if (program.folder.empty() || chdir(program.folder.c_str()) == 0) {
    std::vector<char*> variables =
        program.environment ? pointers_to(*program.environment) : std::vector<char*>();
    execvpe(program.words[0].c_str(), pointers_to(program.words).data(),
            program.environment ? variables.data() : environ);
  }
  const int error = errno;
  write_fully(failures, {reinterpret_cast<const char*>(&error), sizeof error});
  _exit(127);
}

/// Empty when the lifeline closes first.
std::optional<int> await_program(pid_t program, int lifeline, const sigset_t& child_signal) {
  const descriptor signals(signalfd(-1, &child_signal, SFD_CLOEXEC | SFD_NONBLOCK));
  for (;;) {
    int status = 0;
    for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
      if (ended == program) {
        return status;
      }
    }
    std::array<pollfd, 2> ready{{{lifeline, POLLIN, 0}, {signals.get(), POLLIN, 0}}};
    poll(ready.data(), ready.size(), 1000);
    if (ready[0].revents != 0) {
      return std::nullopt;
    }
    for (signalfd_siginfo taken{}; read(signals.get(), &taken, sizeof taken) > 0;) {
    }
  }
}

void kill_descendants(pid_t group) {
  kill(-group, SIGKILL);
  for (pid_t ended = 0; (ended = waitpid(-1, nullptr, WNOHANG)) >= 0;) {
    if (ended == 0) {
      for (const process_facts& left : descendants_of(getpid())) {
        kill(left.id, SIGKILL);
      }
      poll(nullptr, 0, 1);
    }
  }
}

keeper_summary run_and_clean_up(launch& program, const keeper_pipes& pipes) {
  sigset_t child_signal;
  sigemptyset(&child_signal);
  sigaddset(&child_signal, SIGCHLD);
  sigprocmask(SIG_BLOCK, &child_signal, nullptr);
  pipe_pair failures;
  const pid_t self = getpid();
  const pid_t process = fork_or_throw();
  if (process == 0) {
    become_program(program, pipes, self, failures.writer.get());
  }
  failures.writer.close();
  keeper_summary summary;
  if (read(failures.reader.get(), &summary.start_error, sizeof summary.start_error) <= 0) {
    summary.start_error = 0;
  }
  summary.status = await_program(process, pipes.lifeline, child_signal).value_or(SIGKILL);
  kill_descendants(process);
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  summary.user_seconds = seconds_of(usage.ru_utime);
  summary.system_seconds = seconds_of(usage.ru_stime);
  return summary;
}

}  // namespace

void keep(launch program, const keeper_pipes& pipes) {
  try {
    // Out of the terminal's reach, and holding no end of another program's pipes.
    setpgid(0, 0);
    reset_signals();
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
      std::signal(number, SIG_IGN);
    }
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    const std::array own{pipes.input, pipes.output, pipes.errors, pipes.lifeline, pipes.summary};
    for (const int open : numbered_entries("/proc/self/fd")) {
      if (open > STDERR_FILENO && std::find(own.begin(), own.end(), open) == own.end()) {
        close(open);
      }
    }
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
      redirect_to_null(stream);
    }
    if (char go = 0; read(pipes.lifeline, &go, 1) == 1) {
      const keeper_summary summary = run_and_clean_up(program, pipes);
      write_fully(pipes.summary, {reinterpret_cast<const char*>(&summary), sizeof summary});
    }
    _exit(EXIT_SUCCESS);
  } catch (...) {
    _exit(EXIT_FAILURE);
  }
}

double seconds_of(timeval time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) * 1e-6;
}

std::optional<process_facts> facts_about(pid_t process) {
  // The name in brackets may hold anything. proc(5) numbers the fields from 1, and the state is the third.
  const std::string stat = read_process_file(process, "stat");
  std::istringstream stream(stat.substr(std::min(stat.rfind(')'), stat.size())));
  const std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
  if (words.size() < 23) {
    return std::nullopt;
  }
  const auto field = [&](std::size_t number) { return std::atol(words[number - 2].c_str()); };
  const long ticks = field(14) + field(15) + field(16) + field(17);
  return process_facts{process,
                       static_cast<pid_t>(field(4)),
                       static_cast<double>(ticks) / static_cast<double>(sysconf(_SC_CLK_TCK)),
                       field(20),
                       static_cast<std::size_t>(field(24) * getpagesize()),
                       words[1].front(),
                       field(11) != 0};
}

std::vector<process_facts> descendants_of(pid_t ancestor) {
  std::vector<process_facts> all;
  for (const pid_t process : numbered_entries("/proc")) {
    if (const std::optional<process_facts> facts = facts_about(process)) {
      all.push_back(*facts);
    }
  }
  std::vector<process_facts> family{{.id = ancestor}};
  for (std::size_t next = 0; next < family.size() && family.size() <= all.size(); ++next) {
    const pid_t parent = family[next].id;
    std::copy_if(all.begin(), all.end(), std::back_inserter(family),
                 [&](const process_facts& each) { return each.parent == parent; });
  }
  for (process_facts& process : family) {
    const std::string tasks = "/proc/" + std::to_string(process.id) + "/task";
    const auto is_ready = [](pid_t thread) {
      return facts_about(thread).value_or(process_facts{}).state == 'R';
    };
    if (process.threads > 1 && std::ranges::any_of(numbered_entries(tasks.c_str()), is_ready)) {
      process.state = 'R';
    }
  }
  return {family.begin() + 1, family.end()};
}

bool has_had_its_time(const std::vector<process_facts>& family, double elapsed, double limit) {
  double cpu_seconds = 0;
  bool any_ready = false;
  bool any_alive = false;  // If none is, the run is about to start or to end.
  for (const process_facts& process : family) {
    cpu_seconds += process.cpu_seconds;
    any_ready = any_ready || process.state == 'R';
    any_alive = any_alive || process.state != 'Z';
  }
  return elapsed > limit && (cpu_seconds > limit || (any_alive && !any_ready));
}

std::string find_program(const std::string& name, const char* search_path) {
  if (name.find('/') != std::string::npos) {
    return access(name.c_str(), X_OK) == 0 ? name : "";
  }
  std::istringstream folders(search_path != nullptr ? search_path : "/bin:/usr/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    const std::filesystem::path path = std::filesystem::path(folder.empty() ? "." : folder) / name;
    if (std::error_code ignored; access(path.c_str(), X_OK) == 0 && !is_directory(path, ignored)) {
      return path;
    }
  }
  return "";
}

}  // namespace hashflood::detail::checking
