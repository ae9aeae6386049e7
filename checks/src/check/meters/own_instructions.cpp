#include "check/meters/own_instructions.hpp"

#include <unistd.h>

#include "check/process/instruction_counter.hpp"
#include "check/table/worker.hpp"

namespace hashflood::detail::checking {
namespace {

/// Only workers use it, and each opens its own.
const instruction_counter& own_counter() {
  static const instruction_counter counter = instruction_counter::of_this_thread();
  return counter;
}

}  // namespace

bool start_counting_own_instructions() { return !own_counter().refusal(); }

std::uint64_t read_own_instructions(const work_counter& /*unused*/) {
  const std::optional<counter_reading> reading = own_counter().read();
  if (!reading || reading->time_running != reading->time_enabled) {
    _exit(worker_lost_meter);
  }
  return reading->count;
}

}  // namespace hashflood::detail::checking
