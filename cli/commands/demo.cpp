#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command demo_command() {
  return {.name = "demo",
          .summary = "Not built yet.",
          .examples = {"hashflood demo"},
          .run = [](const arguments&) -> exit_code { throw input_error("demo is not built yet"); }};
}

}  // namespace hashflood::cli
