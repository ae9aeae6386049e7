#include "check/process/child.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <sstream>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

#include "check/process/error_output.hpp"

namespace hashflood::detail::checking {
namespace {

constexpr std::array stop_signals{SIGINT, SIGTERM, SIGHUP};
std::array<struct sigaction, stop_signals.size()> earlier_actions;
volatile std::sig_atomic_t pending_signal = 0;
double seconds_slept = 0;

bool same_file(const std::string& first, const std::string& second) {
  std::error_code ignored;
  return std::filesystem::equivalent(first, second, ignored);
}

/// How to start `process` directly, if it is another program than `named`. Its first word is kept where that
/// leads to its executable, because an interpreter finds its virtual environment by that path.
std::optional<launch> relaunch_of(pid_t process, const std::string& named) {
  std::error_code failure;
  launch direct{read_process_words(process, "cmdline"), read_process_words(process, "environ"),
                std::filesystem::read_symlink(fmt::format("/proc/{}/cwd", process), failure)};
  const std::string executable = fmt::format("/proc/{}/exe", process);
  if (failure || direct.words.empty() || !same_file(direct.folder, ".") ||
      same_file(find_program(named, std::getenv("PATH")), executable)) {
    return std::nullopt;
  }
  const char* search_path = nullptr;
  for (const std::string& variable : *direct.environment) {
    search_path = variable.starts_with("PATH=") ? &variable[5] : search_path;
  }
  direct.words[0] = find_program(direct.words[0], search_path);
  return same_file(direct.words[0], executable) ? std::optional(direct) : std::nullopt;
}

void add_mapped_code(pid_t process, std::vector<std::string>& files) {
  std::istringstream mappings(read_process_file(process, "maps"));
  for (std::string line; std::getline(mappings, line);) {
    const std::string path = line.substr(std::min(line.find('/'), line.size()));
    if (line.find(" r-xp ") != std::string::npos && !path.empty() && std::ranges::count(files, path) == 0) {
      files.push_back(path);
    }
  }
}

}  // namespace

bool child_result::exited_with_an_error() const {
  return end == child_end::exited && WIFEXITED(status) && WEXITSTATUS(status) != 0;
}

std::string child_result::failure() const {
  switch (end) {
    case child_end::over_time:
      return "did not finish in time";
    case child_end::over_memory:
      return "went past its memory limit";
    case child_end::over_output:
      return "flooded its output";
    default:
      if (status == 0) {
        return "ended without reading all of its input";
      }
      return describe_exit(status) + (trim(errors).empty() ? "" : ": " + telling_line(errors));
  }
}

interrupt_scope::interrupt_scope() {
  pending_signal = 0;
  struct sigaction action {};
  action.sa_handler = [](int number) { pending_signal = number; };
  for (std::size_t i = 0; i < stop_signals.size(); ++i) {
    sigaction(stop_signals.at(i), nullptr, &earlier_actions.at(i));
    if (stop_signals.at(i) != SIGHUP || earlier_actions.at(i).sa_handler != SIG_IGN) {  // As under nohup.
      sigaction(stop_signals.at(i), &action, nullptr);
    }
  }
}

interrupt_scope::~interrupt_scope() {
  for (std::size_t i = 0; i < stop_signals.size(); ++i) {
    sigaction(stop_signals.at(i), &earlier_actions.at(i), nullptr);
  }
}

void interrupt_scope::throw_if_signalled() {
  if (pending_signal != 0) {
    throw interrupted(pending_signal);
  }
}

double seconds_of_work() {
  double seconds = seconds_slept;
  for (const auto whose : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(whose, &usage);
    seconds += seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
  }
  return seconds;
}

child::child(launch program, bool counts_instructions)
    : program_(std::move(program)), keeper_(fork_or_throw()) {
  if (keeper_ == 0) {
    keep(program_, {input_.reader.get(), output_.writer.get(), errors_.writer.get(), lifeline_.reader.get(),
                    summary_.writer.get()});
  }
  // The reading end of the input stays open here, to show what the program left unread.
  for (descriptor* theirs : {&output_.writer, &errors_.writer, &lifeline_.reader, &summary_.writer}) {
    theirs->close();
  }
  fcntl(input_.writer.get(), F_SETFL, O_NONBLOCK);
  if (counts_instructions) {
    counter_.emplace(keeper_);  // The keeper never execs, so it is not counted itself.
  }
  write_fully(lifeline_.writer.get(), "!");
}

child::~child() {
  lifeline_.writer.close();
  wait_for_exit(keeper_);
}

child_result child::finish(std::string_view input, const child_limits& limits) {
  child_result result;
  exchange(input, limits, result);
  lifeline_.writer.close();
  std::string bytes;
  while (summary_.reader.is_open()) {
    read_some(summary_.reader, bytes);
  }
  keeper_summary summary;
  if (bytes.size() != sizeof summary) {
    throw measurement_error("lost the process that watches " + quote(program_.words[0]));
  }
  std::memcpy(static_cast<void*>(&summary), bytes.data(), sizeof summary);
  if (summary.start_error != 0) {
    throw input_error(
        fmt::format("cannot start {}: {}", quote(program_.words[0]), std::strerror(summary.start_error)));
  }
  for (std::array<pollfd, 2> ready{}; output_.reader.is_open() || errors_.reader.is_open();) {
    ready = {{{output_.reader.get(), POLLIN, 0}, {errors_.reader.get(), POLLIN, 0}}};
    if (poll(ready.data(), ready.size(), 0) <= 0) {
      break;
    }
    drain(limits, result, ready[0].revents, ready[1].revents);
  }
  result.status = summary.status;
  result.user_seconds = summary.user_seconds;
  result.cpu_seconds = summary.user_seconds + summary.system_seconds;
  // Its state is only sampled, so it may have worked in what looked like sleep.
  seconds_slept += std::max(asleep_seconds_ - result.cpu_seconds, 0.0);
  result.unread_bytes = input.size() + unread_bytes();
  result.instructions = counter_ ? counter_->count() : instruction_count{};
  return result;
}

void child::exchange(std::string_view& input, const child_limits& limits, child_result& result) {
  constexpr double look_seconds = 0.1;
  const std::size_t most_output = (std::size_t{64} << 20) + 32 * input.size();
  const auto start = wall_clock::now();
  for (double next_look = look_seconds; result.end == child_end::exited;) {
    interrupt_scope::throw_if_signalled();
    if (input.empty() && input_.writer.is_open() && (!limits.inspects || unread_bytes() == 0)) {
      if (limits.inspects) {
        inspect(result);
      }
      input_.writer.close();
    }
    std::array<pollfd, 4> ready{{{summary_.reader.get(), POLLIN, 0},
                                 {input.empty() ? -1 : input_.writer.get(), POLLOUT, 0},
                                 {output_.reader.get(), POLLIN, 0},
                                 {errors_.reader.get(), POLLIN, 0}}};
    poll(ready.data(), ready.size(), limits.inspects ? 10 : 50);
    if (ready[0].revents != 0) {
      return;
    }
    if (ready[1].revents != 0) {
      const ssize_t written = write(input_.writer.get(), input.data(), input.size());
      input.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    }
    drain(limits, result, ready[2].revents, ready[3].revents);
    const double elapsed = std::chrono::duration<double>(wall_clock::now() - start).count();
    if (output_bytes_ > most_output) {
      result.end = child_end::over_output;
    } else if (elapsed > next_look) {
      result.end = look_at_limits(limits, elapsed, elapsed - next_look + look_seconds);
      next_look = elapsed + look_seconds;
    }
  }
}

void child::drain(const child_limits& limits, child_result& result, short output_events, short error_events) {
  constexpr std::size_t kept_errors = 16'384;
  if (output_events != 0) {
    output_bytes_ += read_some(output_.reader, result.output);
    result.output.resize(limits.keeps_output ? result.output.size() : 0);
  }
  if (error_events != 0) {
    output_bytes_ += read_some(errors_.reader, result.errors);
    result.errors.erase(0, result.errors.size() - std::min(result.errors.size(), kept_errors));
  }
}

child_end child::look_at_limits(const child_limits& limits, double elapsed, double since_last_look) {
  double cpu_seconds = 0;
  std::size_t resident_bytes = 0;
  const std::vector<process_facts> family = descendants_of(keeper_);
  for (const process_facts& process : family) {
    cpu_seconds += process.cpu_seconds;
    resident_bytes += process.resident_bytes;
  }
  const bool is_asleep = !family.empty() && std::ranges::count(family, 'R', &process_facts::state) == 0;
  asleep_seconds_ += is_asleep ? since_last_look : 0;
  if (resident_bytes > limits.memory_bytes) {
    return child_end::over_memory;
  }
  // A program that is still taking memory fast gets the time to reach that limit, which says more.
  constexpr std::size_t fast_growth = std::size_t{16} << 20;
  if (resident_bytes > peak_bytes_ + peak_bytes_ / 8 + fast_growth) {
    extra_cpu_seconds_ = peak_bytes_ == 0 ? 0 : 2 * cpu_seconds;
    peak_bytes_ = resident_bytes;
  }
  return std::max(cpu_seconds, asleep_seconds_) > limits.work_seconds ||
                 has_had_its_time(family, elapsed, limits.wall_seconds) ||
                 cpu_seconds > limits.cpu_seconds + extra_cpu_seconds_
             ? child_end::over_time
             : child_end::exited;
}

void child::inspect(child_result& result) const {
  const std::vector<process_facts> family = descendants_of(keeper_);
  for (const process_facts& process : family) {
    result.threads = std::max(result.threads, process.threads);
  }
  // A wrapper comes before the program that it starts, and an executable lies below its libraries.
  std::for_each(family.rbegin(), family.rend(),
                [&](const process_facts& process) { add_mapped_code(process.id, result.code_files); });
  if (family.size() == 1) {
    result.unwrapped = relaunch_of(family[0].id, program_.words[0]);
    result.had_children = family[0].had_children;
  }
}

std::size_t child::unread_bytes() const {
  int waiting = 0;
  ioctl(input_.reader.get(), FIONREAD, &waiting);
  return static_cast<std::size_t>(waiting);
}

}  // namespace hashflood::detail::checking
