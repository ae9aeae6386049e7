#include <fmt/format.h>

#include <hashflood/detail/record/environment.hpp>

#include "help/help.hpp"

namespace hashflood::cli {
namespace {

/// One line of text for roff, in which nothing is a request or an escape.
std::string roff_line(std::string_view text) {
  std::string line = "\\&";
  for (const char byte : text) {
    switch (byte) {
      case '\\':
        line += "\\e";
        break;
      case '-':
        line += "\\-";
        break;
      case '\'':
        line += "\\(aq";
        break;
      case '^':
        line += "\\(ha";
        break;
      default:
        line += byte;
    }
  }
  return line + "\n";
}

std::string roff_entry(std::string_view term, std::string_view meaning) {
  return ".TP\n.B\n" + roff_line(term) + roff_line(meaning);
}

std::string roff_section(const command& described) {
  std::string text = ".SS\n" + roff_line(usage_of(described)) + roff_line(described.summary);
  if (described.operands.most > 0) {
    text += roff_entry(described.operands.name, describe(described.operands));
  }
  for (const option& each : described.options) {
    text += roff_entry(each.name + " " + each.value_name, describe(each));
  }
  text += ".PP\nFor example:\n.RS\n.EX\n";
  for (const std::string& example : described.examples) {
    text += roff_line(example);
  }
  return text + ".EE\n.RE\n";
}

}  // namespace

std::string manual_page(const std::vector<command>& commands) {
  std::string page = fmt::format(
      ".\\\" -*- coding: UTF-8 -*-\n.TH HASHFLOOD 1 \"\" \"hashflood {}\"\n.nh\n.ad l\n.SH NAME\nhashflood "
      "\\- {}\n"
      ".SH SYNOPSIS\n.B hashflood\n.I COMMAND\n.RI [ OPTIONS ]\n.SH DESCRIPTION\n"
      "hashflood crafts keys that collide under fixed hash functions, measures what they do to a table, and "
      "shows that a randomly seeded hash prevents it.\n"
      "It works in its own process or on a child that you name, and opens no socket.\n.SH COMMANDS\n",
      detail::hashflood_version(), tagline);
  for (const command& each : commands) {
    page += roff_section(each);
  }
  return page + ".SH EXIT STATUS\n" + roff_line(exit_code_help) + ".SH ENVIRONMENT\n" +
         roff_entry("NO_COLOR", "When set, turns colour off.");
}

}  // namespace hashflood::cli
