#include <algorithm>
#include <chrono>

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <hashflood/detail/benchmarks/run_suites.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

#include "benchmarks/google_json.hpp"
#include "check/process/error_output.hpp"
#include "check/process/pipes.hpp"
#include "record/json_input.hpp"

namespace hashflood::detail {
namespace {

constexpr unsigned least_default_rounds = 3;
constexpr unsigned most_default_rounds = 5;
constexpr std::chrono::duration<double> default_duration{150};

struct suite_output {
  std::string text;
  int status = 0;
};

/// `on_output` sees all the output so far, whenever more has come.
suite_output run_suite_program(std::vector<std::string> words,
                               const std::function<void(std::string_view)>& on_output) {
  const std::vector<char*> argv = checking::pointers_to(words);
  checking::pipe_pair pipe;
  const pid_t parent = getpid();
  const pid_t child = checking::fork_or_throw();
  if (child == 0) {
    checking::die_with_parent(parent);
    checking::reset_signals();
    dup2(pipe.writer.get(), STDOUT_FILENO);
    checking::redirect_to_null(STDERR_FILENO);
    execv(argv[0], argv.data());
    _exit(127);
  }
  pipe.writer.close();
  suite_output output;
  while (pipe.reader.is_open()) {
    checking::read_some(pipe.reader, output.text);
    on_output(output.text);
  }
  output.status = checking::wait_for_exit(child);
  return output;
}

std::size_t occurrences(std::string_view text, std::string_view part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

std::size_t count_benchmarks(const suite_request& request, const std::string& filter) {
  const suite_output names =
      run_suite_program({request.program, filter, "--benchmark_list_tests"}, [](std::string_view) {});
  const bool matched_nothing = WIFEXITED(names.status) && WEXITSTATUS(names.status) == 2;
  if (names.status != 0 && !matched_nothing) {
    throw measurement_error("the benchmark program " + checking::describe_exit(names.status));
  }
  if (names.text.empty()) {
    throw input_error(
        "--filter " + quote(request.filter) +
        " is no regular expression that matches a benchmark; names start with collapse, generate, "
        "search, map-integers, map-strings, map-pairs, hash and empty-table");
  }
  return occurrences(names.text, "\n");
}

}  // namespace

benchmark_run run_suites(const suite_request& request) {
  const std::string filter = "--benchmark_filter=" + request.filter;
  const std::size_t count = count_benchmarks(request, filter);
  std::optional<benchmark_run> pooled;
  unsigned rounds = request.repetitions.value_or(most_default_rounds);
  const auto start = std::chrono::steady_clock::now();
  for (unsigned round = 0; round < rounds; ++round) {
    const auto show_progress = [&](std::string_view json) {
      if (request.progress) {
        request.progress(fmt::format("repetition {} of {}", round + 1, rounds),
                         round * count + occurrences(json, "\"repetition_index\""), rounds * count);
      }
    };
    const suite_output output =
        run_suite_program({request.program, filter, "--benchmark_format=json", "--benchmark_repetitions=1",
                           "--benchmark_enable_random_interleaving",
                           fmt::format("--benchmark_min_time={}", request.least_seconds)},
                          show_progress);
    if (output.status != 0) {
      throw measurement_error("the benchmark program " + checking::describe_exit(output.status));
    }
    const benchmark_run measured = benchmark_run_from(parse_json(output.text));
    if (pooled) {
      pool(*pooled, measured);
    } else {
      pooled = measured;
    }
    if (!request.repetitions) {
      const double that_fit = default_duration / ((std::chrono::steady_clock::now() - start) / (round + 1));
      rounds = static_cast<unsigned>(std::clamp<double>(that_fit, least_default_rounds, most_default_rounds));
    }
  }
  return pooled.value();
}

void build_suites(const std::filesystem::path& script) {
  const suite_output output = run_suite_program({script}, [](std::string_view) {});
  if (output.status != 0) {
    throw measurement_error(
        fmt::format("the build of hashflood-bench failed ({}); run {} to see all its output",
                    checking::telling_line(output.text), printable(script.string())));
  }
}

}  // namespace hashflood::detail
