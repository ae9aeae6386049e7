#include "check/process/instruction_counter.hpp"

#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>

#include <fmt/format.h>
#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace hashflood::detail::checking {

counter_conditions counter_conditions::of_this_process() {
  counter_conditions conditions;
  std::ifstream("/proc/sys/kernel/perf_event_paranoid") >> conditions.paranoid_level;
  conditions.under_seccomp = read_process_file(getpid(), "status").find("Seccomp:\t2") != std::string::npos;
  conditions.hybrid_processor = access("/sys/bus/event_source/devices/cpu_atom", F_OK) == 0;
  return conditions;
}

std::string explain_refusal(int error, const counter_conditions& conditions) {
  // Level 2 still allows counts in user space. Debian and Ubuntu add higher levels, which allow none.
  const bool paranoid = conditions.paranoid_level > 2;
  // A filter answers before the kernel looks at the level. Those of containers give EPERM or ENOSYS.
  if (conditions.under_seccomp && (error == EPERM || error == ENOSYS)) {
    return "a seccomp filter forbids hardware counters, as most containers do";
  }
  switch (error) {
    case EACCES:
    case EPERM:
      return paranoid ? fmt::format("kernel.perf_event_paranoid is {}, and hardware counters need 2 or less",
                                    conditions.paranoid_level)
                      : fmt::format("the system forbids hardware counters ({})", std::strerror(error));
    case ENOENT:
    case ENODEV:
    case EOPNOTSUPP:
      return "this machine has no hardware instruction counter";
    case ENOSYS:
      return "this kernel has no perf_event_open";
    case EBUSY:
      return "another program holds the hardware counters";
    default:
      return fmt::format("the hardware counter could not be opened ({})", std::strerror(error));
  }
}

instruction_count count_from(const counter_reading& reading, const counter_conditions& conditions) {
  if (reading.time_running < reading.time_enabled - reading.time_enabled / 1000) {
    const double share =
        static_cast<double>(reading.time_running) / static_cast<double>(reading.time_enabled);
    return {.why_none = fmt::format("the hardware counter saw only {:.1f}% of a run, since {}",
                                    std::floor(1000 * share) / 10,
                                    conditions.hybrid_processor
                                        ? "it covers only one of this processor's kinds of core"
                                        : "it is shared with other programs or does not cover every core")};
  }
  if (reading.count == 0) {
    return {.why_none = "the hardware counter counted nothing"};
  }
  return {.total = reading.count};
}

instruction_counter::instruction_counter(pid_t process, bool follows_program) {
  perf_event_attr event{};
  event.type = PERF_TYPE_HARDWARE;
  event.size = sizeof event;
  event.config = PERF_COUNT_HW_INSTRUCTIONS;
  event.read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
  event.disabled = follows_program;
  event.enable_on_exec = follows_program;
  event.inherit = follows_program;
  event.exclude_kernel = 1;
  event.exclude_hv = 1;
  const long opened = syscall(SYS_perf_event_open, &event, process, -1, -1, PERF_FLAG_FD_CLOEXEC);
  if (const int error = errno; opened < 0) {
    refusal_ = explain_refusal(error, counter_conditions::of_this_process());
  }
  counter_ = descriptor(static_cast<int>(opened));
}

std::optional<counter_reading> instruction_counter::read() const {
  counter_reading reading;
  return !refusal_ && ::read(counter_.get(), &reading, sizeof reading) == sizeof reading
             ? std::optional(reading)
             : std::nullopt;
}

instruction_count instruction_counter::count() const {
  const std::optional<counter_reading> reading = read();
  if (!reading) {
    return {.why_none = refusal_.value_or("the hardware counter could not be read")};
  }
  return count_from(*reading, counter_conditions::of_this_process());
}

}  // namespace hashflood::detail::checking
