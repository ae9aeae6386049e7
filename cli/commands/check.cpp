#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command check_command() {
  return {.name = "check",
          .summary = "Not built yet.",
          .examples = {"hashflood check"},
          .run = [](const arguments&) -> exit_code { throw input_error("check is not built yet"); }};
}

}  // namespace hashflood::cli
