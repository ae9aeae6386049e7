#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command list_command() {
  return {.name = "list",
          .summary = "Not built yet.",
          .examples = {"hashflood list"},
          .run = [](const arguments&) -> exit_code { throw input_error("list is not built yet"); }};
}

}  // namespace hashflood::cli
