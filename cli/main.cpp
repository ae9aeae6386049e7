#include <algorithm>
#include <csignal>
#include <filesystem>
#include <new>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/record/environment.hpp>

#include "command.hpp"
#include "help/help.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

/// CLI11 reads a value in square brackets as a list, by rules that change between its versions. So it never
/// sees a bracket: this byte, which no argument can hold, stands in for it.
constexpr char hidden_bracket = '\0';

std::vector<std::string> with_byte_replaced(std::vector<std::string> words, char from, char to) {
  for (std::string& word : words) {
    std::replace(word.begin(), word.end(), from, to);
  }
  return words;
}

/// An option is bare when what follows it is nothing, another option, or a file that is not one of its
/// choices.
std::vector<std::string> with_bare_options_filled(const command& chosen, std::vector<std::string> words) {
  for (const option& each : chosen.options) {
    const auto found = std::find(words.begin(), words.end(), each.name);
    if (each.value_if_bare.empty() || found == words.end()) {
      continue;
    }
    const std::string next = found + 1 == words.end() ? "-" : *(found + 1);
    std::error_code unreadable;
    if (next.starts_with('-') || (std::count(each.choices.begin(), each.choices.end(), next) == 0 &&
                                  std::filesystem::exists(next, unreadable))) {
      words.insert(found + 1, each.value_if_bare);
    }
  }
  return words;
}

/// Empty when the user asks for help.
std::optional<arguments> parse(const command& chosen, const std::vector<std::string>& words) {
  // What follows "--" belongs to the user's program, so CLI11 must not read it.
  const auto separator = std::find(words.begin(), words.end(), "--");
  CLI::App parser;
  parser.allow_extras();
  for (const option& each : chosen.options) {
    if (each.value_name.empty()) {
      parser.add_flag(each.name);
    } else if (each.value_name.ends_with("...")) {
      parser.add_option(each.name)->expected(1, -1)->allow_extra_args();
    } else {
      parser.add_option(each.name)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    }
  }
  try {
    parser.parse(
        with_byte_replaced({std::make_reverse_iterator(separator), words.rend()}, '[', hidden_bracket));
  } catch (const CLI::CallForHelp&) {
    return std::nullopt;
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string complaint = error.what();
    throw input_error(complaint.ends_with("missing")
                          ? complaint.substr(0, complaint.find(':')) + " needs a value"
                          : complaint);
  } catch (const CLI::ParseError& error) {
    throw input_error(error.what());
  }
  arguments given{.options = {}, .operands = with_byte_replaced(parser.remaining(), hidden_bracket, '[')};
  for (const std::string& word : given.operands) {
    if (word.size() > 1 && word.starts_with('-')) {
      throw input_error(fmt::format("unknown option {}; {} takes {}", detail::quote(word), chosen.name,
                                    detail::join(detail::names_in(chosen.options))));
    }
  }
  given.operands.insert(given.operands.end(), separator + (separator == words.end() ? 0 : 1), words.end());
  for (const option& each : chosen.options) {
    const std::vector<std::string> values =
        with_byte_replaced(parser.get_option(each.name)->results(), hidden_bracket, '[');
    if (values.size() > 1 && !each.value_name.ends_with("...") && each.value_name != "NAMES") {
      throw input_error(each.name + " is given more than once");
    }
    if (!values.empty()) {
      given.options[each.name] = detail::join(values, ",");
    }
  }
  return given;
}

void require_operands(const command& chosen, const std::vector<std::string>& operands) {
  if (operands.size() < chosen.operands.least) {
    throw input_error(fmt::format(
        "{} needs {}{}, as in: {}", chosen.name, chosen.operands.name,
        chosen.operands.name.starts_with("FILE") ? " (or - for standard input)" : "", chosen.examples[0]));
  }
  if (operands.size() > chosen.operands.most) {
    throw input_error(fmt::format("unexpected argument {}; see hashflood {} --help",
                                  detail::quote(operands[chosen.operands.most]), chosen.name));
  }
}

exit_code print(std::string_view text) {
  detail::write_file("-", text);
  return exit_code::done;
}

exit_code dispatch(const std::vector<std::string>& words) {
  const std::vector<command> commands = command_catalogue();
  if (words.empty()) {
    throw input_error("name a command: " + detail::join(detail::names_in(commands)) + "; or see --help");
  }
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    return print(words.size() > 1 ? help_for(detail::find_named(commands, words[1], "command"))
                                  : overview_of(commands));
  }
  if (words[0] == "--version") {
    return print(fmt::format("hashflood {}\n", detail::hashflood_version()));
  }
  const command& chosen = detail::find_named(commands, words[0], "command");
  const std::optional<arguments> given =
      parse(chosen, with_bare_options_filled(chosen, {words.begin() + 1, words.end()}));
  if (!given) {
    return print(help_for(chosen));
  }
  require_operands(chosen, given->operands);
  return chosen.run(*given);
}

int complain(std::string_view cause, exit_code code) {
  print_remark(cause);
  return static_cast<int>(code);
}

}  // namespace
}  // namespace hashflood::cli

int main(int argc, char** argv) {
  using hashflood::cli::complain;
  using hashflood::cli::exit_code;
  // A closed pipe or a full quota then shows as a failed write, which can be handled.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return static_cast<int>(hashflood::cli::dispatch({argv + 1, argv + argc}));
  } catch (const hashflood::detail::closed_pipe&) {
    return static_cast<int>(exit_code::done);
  } catch (const hashflood::input_error& error) {
    return complain(error.what(), exit_code::bad_input);
  } catch (const std::bad_alloc&) {
    return complain("out of memory", exit_code::unmeasured);
  } catch (const std::exception& error) {
    return complain(error.what(), exit_code::unmeasured);
  }
}
