#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command verify_command() {
  return {.name = "verify",
          .summary = "Not built yet.",
          .examples = {"hashflood verify"},
          .run = [](const arguments&) -> exit_code { throw input_error("verify is not built yet"); }};
}

}  // namespace hashflood::cli
