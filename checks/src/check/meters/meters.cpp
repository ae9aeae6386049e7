#include <algorithm>
#include <array>

#include <hashflood/detail/check/program_check.hpp>
#include <hashflood/detail/check/step_counter.hpp>

#include "check/meters/meter.hpp"
#include "check/meters/own_instructions.hpp"
#include "check/meters/valgrind.hpp"
#include "check/meters/valgrind_host.hpp"

namespace hashflood::detail::checking {
namespace {

constexpr std::string_view work_before_an_exec =
    "valgrind saw next to no work for each key; it misses what a process does before an exec";

bool is_table(const subject_abilities& can) { return can.finds || can.parses; }

bool takes_any_table(const subject_abilities& can, const work_counter& /*unused*/) { return is_table(can); }

std::string counter_obstacle() { return instruction_counter(0).refusal().value_or(""); }

std::uint64_t read_nothing(const work_counter& /*unused*/) { return 0; }

metered_run count_in_hardware(const launch& program, std::string_view input, const child_limits& limits,
                              const child_result& /*plain*/) {
  const child_result run = child(program, true).finish(input, limits);
  if (!run.succeeded()) {
    return {.why_none = "under the instruction counter the program " + run.failure()};
  }
  return {run.instructions.total, run.instructions.why_none};
}

metered_run take_cpu_time(const launch& /*program*/, std::string_view /*input*/,
                          const child_limits& /*limits*/, const child_result& plain) {
  return {1e9 * plain.cpu_seconds};
}

}  // namespace

std::uint64_t read_basic_blocks(const work_counter& /*unused*/) { return steps_so_far(); }

std::span<const meter> all_meters() {
  using can_do = const subject_abilities&;
  using users = const work_counter&;
  static const std::array rows{
      meter{{"model", "chain entries",
             "a model of chained tables that take the hash's low bits, or its remainder by a prime"},
            table_metering{[](can_do can, users) { return !is_table(can); }, {read_nothing}, true}},
      meter{{"counter", "counts", "your counter, which cannot see the work that it does not count"},
            table_metering{[](can_do can, users counter) { return is_table(can) && counter.read != nullptr; },
                           {[](users counter) { return counter.read(); }}}},
      meter{{"blocks", "basic blocks", "basic blocks of the code built with hashflood_count_steps"},
            table_metering{takes_any_table, {read_basic_blocks}}},
      meter{
          {"buckets", "chain entries",
           "the bucket interface, which cannot see probing, deletion markers, rehashing or trees in buckets"},
          table_metering{[](can_do can, users) { return can.sizes_buckets; },
                         {.work_so_far = read_nothing, .takes_bucket_sizes = true}}},
      meter{{"instructions", "instructions", "instructions (hardware counter)", 0, 10'000'000},
            table_metering{.applies = takes_any_table,
                           .reader = {read_own_instructions},
                           .sees_everything = true,
                           .obstacle = counter_obstacle,
                           .start = start_counting_own_instructions},
            program_metering{[](const child_result&, bool) { return counter_obstacle(); }, count_in_hardware,
                             30},
            10},
      meter{{"valgrind", "instructions", "instructions (valgrind)", 0, 3'000'000},
            table_metering{takes_any_table,
                           {read_valgrind_total},
                           true,
                           valgrind_host_obstacle,
                           valgrind_host_words,
                           find_valgrind_total,
                           has_valgrind_total},
            program_metering{valgrind_obstacle, count_with_valgrind, 30, work_before_an_exec, true},
            10},
      meter{{"valgrind-jumps", "jumps", "backward and indirect jumps (valgrind)"},
            {},
            program_metering{valgrind_obstacle, count_jumps_with_valgrind, 2, work_before_an_exec},
            1},
      // Two timings of the same work on a shared machine often differ by a quarter.
      meter{{"cpu-time", "ns of CPU time", "CPU time (noisy)", 0.25},
            {},
            program_metering{[](const child_result&, bool) { return std::string(); }, take_cpu_time, 12},
            2}};
  return rows;
}

const meter& cpu_time_meter() {
  return *std::find_if(all_meters().begin(), all_meters().end(),
                       [](const meter& each) { return each.facts.name == "cpu-time"; });
}

}  // namespace hashflood::detail::checking

namespace hashflood::detail {

std::vector<std::string> program_meter_names() {
  std::vector<std::string> names{"auto"};
  for (const checking::meter& each : checking::all_meters()) {
    if (each.for_programs) {
      names.emplace_back(each.facts.name);
    }
  }
  return names;
}

}  // namespace hashflood::detail
