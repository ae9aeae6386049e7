#include "check/program/program_subject.hpp"

#include <algorithm>
#include <thread>

#include <fmt/format.h>
#include <sys/wait.h>

#include <hashflood/detail/check/judge_constants.hpp>
#include <hashflood/detail/check/recipes.hpp>
#include <hashflood/detail/text.hpp>

#include "check/process/error_output.hpp"
#include "check/program/hash_command.hpp"

namespace hashflood::detail::checking {
namespace {

/// A first look has no second run of its control to lessen the noise.
constexpr double look_noises = 4;

/// An exit status of its own is how a program refuses; a runtime's report of an uncaught error is not that.
run_end end_of_failure(const child_result& run) {
  if (run.end == child_end::over_memory || tells_of_no_memory(run.errors)) {
    return run_end::out_of_memory;
  }
  if (run.end != child_end::exited || run.status == 0) {
    return run.end == child_end::over_time ? run_end::cut : run_end::lost_keys;
  }
  constexpr std::array uncaught{"Traceback (most recent call last)",
                                "Exception in thread",
                                "Fatal error",
                                "panicked at",
                                "panic: ",
                                "Sanitizer"};
  const bool reported = std::any_of(uncaught.begin(), uncaught.end(), [&](const char* phrase) {
    return run.errors.find(phrase) != std::string::npos;
  });
  // A shell passes a signal on as 128 plus its number.
  const bool signalled =
      WIFSIGNALED(run.status) || (WEXITSTATUS(run.status) > 128 && WEXITSTATUS(run.status) < 160);
  return reported || signalled ? run_end::crashed : run_end::refused;
}

child_result finish_next(std::deque<child>& waiting, const launch& program, const std::string& input,
                         const child_limits& limits) {
  if (waiting.empty()) {
    return child(program).finish(input, limits);
  }
  child_result result = waiting.front().finish(input, limits);
  waiting.pop_front();
  return result;
}

}  // namespace

meter_facts program_subject::meter(run_purpose purpose) const {
  meter_facts facts =
      (purpose == run_purpose::screening ? program_.timing() : program_.metering()).used->facts;
  facts.name = purpose == run_purpose::screening ? "screening" : facts.name;
  return facts;
}

size_plan program_subject::sizes() const {
  const calibration& used = program_.metering();
  size_plan plan{.sizes = {}, .screening = program_.screening_keys()};
  const std::size_t first_top = used.used->facts.noise == 0 ? 4000 : 2 * plan.screening;
  std::size_t largest = first_top;
  if (used.used->facts.noise == 0) {
    // A count is exact, so it needs only the keys with which one chain outweighs the program's own work.
    const double needed =
        2 * (flood_slowdown - 1) * used.ordinary_key / used.used->work_per_step.value_or(used.ordinary_key);
    while (static_cast<double>(largest) < needed && largest < plan.screening) {
      largest *= 4;
    }
    plan.start = first_top / 4;
  }
  largest = std::min(largest, program_.most_keys());
  const std::size_t fewest = std::max<std::size_t>(std::min(largest, first_top) / 64, 16);
  for (std::size_t size = largest; size >= fewest; size /= 4) {
    plan.sizes.insert(plan.sizes.begin(), size);
  }
  plan.reserve = 4 * largest <= program_.most_keys() ? 4 * largest : 0;
  return plan;
}

// The hashes of the C and C++ libraries are in the catalogue, and their other constants would only cost runs.
std::vector<std::string> program_subject::code_files() const { return program_.start_up().code_files; }

// One chain of these keys should add twice the time of all the lines, and twice the noise of a look.
std::size_t program_subject::sets_per_look(std::size_t keys) const {
  const auto count = static_cast<double>(keys);
  const double chain = count * count / 2 * cpu_time_meter().work_per_step.value_or(1);
  const double room = chain / 2 - look_noises * program_.timing().noise;
  const double visible = std::max(room, 0.0) / (count * std::max(program_.line_nanoseconds(), 1.0));
  return std::min(static_cast<std::size_t>(visible), program_.most_keys() / keys);
}

double program_subject::table_share() const {
  const calibration& used = program_.metering();
  return used.used->table_share_of(used.ordinary_key);
}

/// Time needs enough repeats for a chain of the measured keys to show, however much filler comes before them.
std::size_t program_subject::repeats_for(const script& operations, const run_request& request) const {
  const key_list& keys = operations.keys;
  const bool screens = request.purpose == run_purpose::screening;
  const std::size_t count = key_count(keys);
  if (!program_.takes_repeats() || (!screens && request.wanted != workload::hit)) {
    return 0;
  }
  if (meter(request.purpose).noise == 0) {
    return count;
  }
  const std::size_t affordable = key_set_bytes / (key_bytes(keys) / count + 1);
  const std::size_t chain = std::max<std::size_t>(operations.steps.back().count, 1);
  const std::size_t wanted = std::min({(std::size_t{1} << 27) / chain, std::size_t{1} << 17, affordable / 4});
  const std::size_t missing = program_.lines_to_time() - std::min(program_.lines_to_time(), count);
  const std::size_t longer = key_bytes(keys) <= 65'536 ? 4 : 1;
  return std::max(std::min(screens ? wanted : wanted * longer, missing), count / 8 + 1);
}

/// Fewer keys than any cap on collisions allows, at a time.
bool program_subject::rejects_a_few_of(const key_list& keys) const {
  const std::size_t last = key_count(keys) - 1;
  const auto rejects = [&](std::size_t one, std::size_t other) {
    return program_.run_plainly(program_.input_of(joined(slice(keys, one, 1), slice(keys, other, 1))))
        .exited_with_an_error();
  };
  return rejects(0, last) || rejects(last / 3, 2 * last / 3);
}

run_result program_subject::run(const script& operations, const run_request& request) {
  const step& measured = operations.steps.back();
  if (measured.what == action::hash) {
    return {.values = hashes_of(operations.keys)};
  }
  const bool screens = request.purpose == run_purpose::screening;
  const std::size_t repeats = repeats_for(operations, request);
  const std::string input = program_.input_of(operations.keys, repeats, measured.first);
  child_limits limits = program_.limits();
  if (request.control != nullptr) {
    // A first look has seen enough long before a measurement has.
    limits.cpu_seconds = (screens ? flood_slowdown : stopping_slowdown) * request.control->cpu_seconds + 0.3;
  }
  std::deque<child> none;
  child_result plain =
      finish_next(request.on_first_table ? waiting_victims_ : none, program_.program(), input, limits);
  // Every instance is held against this one control, so a disturbance of it would never average out.
  if (!screens && request.control == nullptr && meter(request.purpose).noise > 0 && plain.succeeded()) {
    child_result again = child(program_.program()).finish(input, limits);
    plain = again.succeeded() && again.cpu_seconds < plain.cpu_seconds ? std::move(again) : std::move(plain);
  }
  program_.limits();  // A run that the end of the whole budget cut short is no evidence.
  run_result result{.last_workload = screens ? workload::insert : request.wanted,
                    .cpu_seconds = plain.cpu_seconds};
  if (!plain.succeeded()) {
    result.end = end_of_failure(plain);
    result.ending = "the program " + plain.failure() + "; the control ran to its end";
    result.rejects_keys = screens && request.control != nullptr && plain.exited_with_an_error() &&
                          rejects_a_few_of(operations.keys);
    return result;
  }
  const calibration used = screens ? program_.timing() : program_.metering();
  const double work = screens ? 1e9 * plain.cpu_seconds - used.start_up : program_.work_of(input, plain);
  // Filler keys are charged to the measured ones, in the control as well.
  const auto lines = static_cast<double>(measured.count + repeats);
  reading cost{std::max(work, used.noise) / lines, (screens ? look_noises : 1) * used.noise / lines};
  // Time also counts the comparison of long keys, so only the control is a fair unit for it.
  if (used.used->facts.noise == 0) {
    cost.ordinary_cost = used.ordinary_key;
  } else if (program_.metering().used->facts.noise == 0) {
    // An exact count will follow, so the look can ask whether the table alone is slower.
    cost.ordinary_cost = used.used->work_of_a_table();
  }
  result.costs[result.last_workload] = cost;
  if (screens && repeats > 0) {
    result.costs[workload::hit] = cost;
  }
  return result;
}

void program_subject::start_together(unsigned victims) {
  using std::chrono::system_clock;
  if (victims > 0 && program_.metering().used != program_.timing().used) {
    program_.use_cpu_time();
    throw meter_changed("the victims have to start before their keys are known");
  }
  waiting_victims_.clear();
  waiting_hash_commands_.clear();
  std::this_thread::sleep_until(std::chrono::ceil<std::chrono::seconds>(system_clock::now()) +
                                std::chrono::milliseconds(20));
  while (waiting_hash_commands_.size() < (victims > 0 ? studies_together : 2)) {
    waiting_hash_commands_.emplace_back(launch{request_.hash_command});
  }
  while (waiting_victims_.size() < victims) {
    waiting_victims_.emplace_back(program_.program());
  }
}

std::vector<std::uint64_t> program_subject::hashes_of(const key_list& keys) {
  child_limits limits = program_.limits();
  limits.wall_seconds *= key_count(keys) > 10'000 ? 12 : 1;
  limits.keeps_output = true;
  const child_result run =
      finish_next(waiting_hash_commands_, {request_.hash_command}, program_.input_of(keys), limits);
  return hashes_printed_by(run, key_count(keys));
}

}  // namespace hashflood::detail::checking
