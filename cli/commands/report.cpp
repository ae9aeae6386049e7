#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command report_command() {
  return {.name = "report",
          .summary = "Not built yet.",
          .examples = {"hashflood report"},
          .run = [](const arguments&) -> exit_code { throw input_error("report is not built yet"); }};
}

}  // namespace hashflood::cli
