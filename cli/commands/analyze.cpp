#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command analyze_command() {
  return {.name = "analyze",
          .summary = "Not built yet.",
          .examples = {"hashflood analyze"},
          .run = [](const arguments&) -> exit_code { throw input_error("analyze is not built yet"); }};
}

}  // namespace hashflood::cli
