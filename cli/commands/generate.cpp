#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command generate_command() {
  return {.name = "generate",
          .summary = "Not built yet.",
          .examples = {"hashflood generate"},
          .run = [](const arguments&) -> exit_code { throw input_error("generate is not built yet"); }};
}

}  // namespace hashflood::cli
