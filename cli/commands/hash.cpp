#include <hashflood/error.hpp>

#include "commands/commands.hpp"

namespace hashflood::cli {

command hash_command() {
  return {.name = "hash",
          .summary = "Not built yet.",
          .examples = {"hashflood hash"},
          .run = [](const arguments&) -> exit_code { throw input_error("hash is not built yet"); }};
}

}  // namespace hashflood::cli
