// Run by the build: writes the manual page and the shell completions into the current folder.
#include <cstdio>

#include <hashflood/detail/io/output_file.hpp>

#include "help/help.hpp"

int main() {
  using hashflood::detail::write_file;
  namespace cli = hashflood::cli;
  try {
    const std::vector<cli::command> commands = cli::command_catalogue();
    write_file("hashflood.1", cli::manual_page(commands));
    write_file("hashflood.bash", cli::bash_completion(commands));
    write_file("hashflood.fish", cli::fish_completion(commands));
    write_file("_hashflood", cli::zsh_completion(commands));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
