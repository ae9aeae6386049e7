#include <filesystem>

#include <hashflood/detail/benchmarks/run_suites.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

#include "commands/commands.hpp"
#include "options/report_folder.hpp"
#include "options/result_output.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

constexpr const char* bench_folder = "hashflood-report";

/// Beside this program in a build tree, and under libexec when installed. scripts/demo does not need it, so a
/// build tree may have only the script that builds it.
std::filesystem::path suite_program() {
  const std::filesystem::path own_folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  for (const char* relative : {".", HASHFLOOD_BIN_TO_LIBEXEC}) {
    if (std::filesystem::path program = own_folder / relative / "hashflood-bench"; is_regular_file(program)) {
      return program;
    }
  }
  if (const std::filesystem::path script = own_folder / "hashflood-build-suites"; is_regular_file(script)) {
    print_notes({"Building the benchmarks first."});
    detail::build_suites(script);
    return own_folder / "hashflood-bench";
  }
  throw measurement_error("hashflood-bench is missing; build and install with HASHFLOOD_BUILD_BENCHMARKS=ON");
}

exit_code run_bench(const arguments& given) {
  detail::suite_request request;
  request.filter = given.text("--filter").value_or(request.filter);
  request.repetitions = given.small_number("--repetitions", 1, 1000);
  request.least_seconds = given.real("--min-time", 0.001, 60).value_or(request.least_seconds);
  result_output output(given);
  report_folder folder(given, bench_folder);
  request.program = suite_program();
  request.progress = terminal_progress();
  const detail::record result = detail::benchmark_report(detail::run_suites(request));
  folder.save(result);
  print_notes({"The page is " + folder.page_path() + "."});
  return output.deliver(result);
}

}  // namespace

command bench_command() {
  return {.name = "bench",
          .summary = "Time a flood, and the defenses against other maps and hashes. Write a report.",
          .examples = {"hashflood bench --out report", "hashflood bench --filter '^hash/' --repetitions 9"},
          .options =
              std::vector<option>{
                  {"--filter", "REGEX", "Run the benchmarks whose name, suite/work/subject/size, matches."},
                  {"--repetitions", "N",
                   "How often to run each benchmark (default: 3, or up to 5 if they fit in 150 seconds)."},
                  {"--min-time", "SECONDS", "The least time of one repetition (default: 0.02)."},
                  out_option(bench_folder)} +
              result_options(),
          .run = run_bench};
}

}  // namespace hashflood::cli
