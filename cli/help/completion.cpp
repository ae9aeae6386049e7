#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

#include "help/help.hpp"

namespace hashflood::cli {
namespace {

bool takes_path(std::string_view value_name) {
  return value_name.starts_with("FILE") || value_name == "DIR" ||
         value_name.find("PROGRAM") != std::string::npos;
}

std::string word_list(const std::vector<std::string>& words) {
  return detail::shell_word(detail::join(words, " "));
}

/// Sets `words` to the candidates, or leaves it empty so that the shell completes a path.
std::string bash_case(const command& described) {
  std::string text = fmt::format("    {})\n      case $previous in\n", described.name);
  for (const option& each : described.options) {
    if (!each.value_name.empty()) {
      text += fmt::format("        {}) words={} ;;\n", each.name, word_list(each.choices));
    }
  }
  return text +
         fmt::format(
             "        *) if [[ $current == -* ]]; then words={}; else words={}; fi ;;\n      esac ;;\n",
             word_list(detail::names_in(described.options)), word_list(described.operands.choices));
}

std::string zsh_action(const std::vector<std::string>& choices, std::string_view value_name) {
  if (!choices.empty()) {
    return "(" + detail::join(choices, " ") + ")";
  }
  return takes_path(value_name) ? "_files" : " ";
}

}  // namespace

std::string bash_completion(const std::vector<command>& commands) {
  std::string text =
      "_hashflood() {\n  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} "
      "words=\n"
      "  case ${COMP_WORDS[1]} in\n";
  for (const command& each : commands) {
    text += bash_case(each);
  }
  return text + fmt::format(
                    "  esac\n  if ((COMP_CWORD == 1)); then words={}; fi\n"
                    "  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n}}\n"
                    "complete -o default -F _hashflood hashflood\n",
                    word_list(detail::names_in(commands)));
}

std::string zsh_completion(const std::vector<command>& commands) {
  std::string text = fmt::format(
      "#compdef hashflood\nif ((CURRENT == 2)); then\n  compadd {}\n  return\nfi\n"
      "shift words\n((CURRENT--))\ncase $words[1] in\n",
      detail::join(detail::names_in(commands), " "));
  for (const command& described : commands) {
    text += "  " + described.name + ") _arguments";
    for (const option& each : described.options) {
      const std::string value =
          each.value_name.empty() ? "" : ":value:" + zsh_action(each.choices, each.value_name);
      text += " " + detail::shell_word(each.name + value);
    }
    text +=
        " " +
        detail::shell_word("*:operand:" + zsh_action(described.operands.choices, described.operands.name)) +
        " ;;\n";
  }
  return text + "esac\n";
}

std::string fish_completion(const std::vector<command>& commands) {
  std::string text = "complete -c hashflood -f\n";
  for (const command& described : commands) {
    text += fmt::format("complete -c hashflood -n __fish_use_subcommand -a {} -d {}\n", described.name,
                        detail::shell_word(described.summary));
    const std::string start =
        fmt::format("complete -c hashflood -n '__fish_seen_subcommand_from {}'", described.name);
    text += start +
            (takes_path(described.operands.name) ? " -F" : " -a " + word_list(described.operands.choices)) +
            "\n";
    for (const option& each : described.options) {
      const std::string value = takes_path(each.value_name) ? " -r -F" : " -x -a " + word_list(each.choices);
      text += fmt::format("{} -l {}{} -d {}\n", start, each.name.substr(2),
                          each.value_name.empty() ? "" : value, detail::shell_word(each.help));
    }
  }
  return text;
}

}  // namespace hashflood::cli
