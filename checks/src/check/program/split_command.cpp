#include <utility>

#include <hashflood/detail/check/program_check.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

/// Whether `rest` starts with a backslash that makes the next character stand for itself.
bool starts_with_escape(std::string_view rest, char open_quote) {
  constexpr std::string_view special_in_double_quotes = "\"\\$`";
  return rest.size() > 1 && rest[0] == '\\' &&
         (open_quote == 0 ||
          (open_quote == '"' && special_in_double_quotes.find(rest[1]) != std::string_view::npos));
}

}  // namespace

std::vector<std::string> split_command(std::string_view text) {
  std::vector<std::string> words;
  bool in_word = false;
  char open_quote = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char next = text[at];
    if (open_quote == 0 && (next == ' ' || next == '\t' || next == '\n')) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) {
      words.emplace_back();
    }
    if (open_quote == 0 && (next == '\'' || next == '"')) {
      open_quote = next;
    } else if (next == open_quote) {
      open_quote = 0;
    } else {
      words.back() += starts_with_escape(text.substr(at), open_quote) ? text[++at] : next;
    }
  }
  if (open_quote != 0 || words.empty()) {
    throw input_error(words.empty() ? "the command is empty" : "a quote is not closed in " + quote(text));
  }
  return words;
}

}  // namespace hashflood::detail
