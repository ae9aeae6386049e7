#include "help/help.hpp"

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/render/layout.hpp>

namespace hashflood::cli {
namespace {

std::string help_entry(std::string_view term, std::string_view meaning, std::size_t indent) {
  return fmt::format("  {:<{}}  {}\n", term, indent - 4, detail::rendering::wrap(meaning, indent));
}

}  // namespace

std::string usage_of(const command& described) {
  const operand_list& operands = described.operands;
  std::string usage = "hashflood " + described.name + " [OPTIONS]";
  if (operands.most > 0) {
    usage += operands.least == 0 ? " [" + operands.name + "]" : " " + operands.name;
  }
  return usage;
}

std::string describe(const option& described) {
  return described.choices.empty() ? described.help
                                   : described.help + " Names: " + detail::join(described.choices) + ".";
}

std::string describe(const operand_list& described) {
  return describe(option{"", "", described.help, described.choices});
}

std::string help_for(const command& described) {
  constexpr std::size_t indent = 26;
  const operand_list& operands = described.operands;
  std::string text =
      detail::rendering::wrap(described.summary, 0) + "\n\nUsage: " + usage_of(described) + "\n\n";
  if (operands.most > 0) {
    text += help_entry(operands.name, describe(operands), indent);
  }
  for (const option& each : described.options) {
    text += help_entry(each.name + " " + each.value_name, describe(each), indent);
  }
  text += described.examples.size() > 1 ? "\nExamples:\n" : "\nExample:\n";
  for (const std::string& example : described.examples) {
    text += "  " + example + "\n";
  }
  return text;
}

std::string overview_of(const std::vector<command>& commands) {
  std::string text = fmt::format("hashflood: {}.\n\nUsage: hashflood COMMAND [OPTIONS]\n\n", tagline);
  for (const command& each : commands) {
    text += help_entry(each.name, each.summary, 14);
  }
  return text + "\nExamples:\n  hashflood demo\n  hashflood generate --help\n  hashflood --version\n\n" +
         detail::rendering::wrap(exit_code_help, 0) + "\n";
}

}  // namespace hashflood::cli
