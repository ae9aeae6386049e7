#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command run_command() {
  return {.name = "run",
          .summary = "Not built yet.",
          .examples = {"hashflood run"},
          .run = [](const arguments&) -> exit_code { throw input_error("run is not built yet"); }};
}

}  // namespace hashflood::cli
