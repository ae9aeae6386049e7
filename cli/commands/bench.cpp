#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command bench_command() {
  return {.name = "bench",
          .summary = "Not built yet.",
          .examples = {"hashflood bench"},
          .run = [](const arguments&) -> exit_code { throw input_error("bench is not built yet"); }};
}

}  // namespace hashflood::cli
