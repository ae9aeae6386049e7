#include "commands/commands.hpp"

namespace hashflood::cli {

std::vector<command> command_catalogue() {
  return {demo_command(),  list_command(),    trace_command(), generate_command(),
          hash_command(),  analyze_command(), run_command(),   verify_command(),
          check_command(), survey_command(),  bench_command(), report_command()};
}

}  // namespace hashflood::cli
