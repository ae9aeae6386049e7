#include "support/run_hashflood.hpp"

#include <algorithm>
#include <iterator>
#include <sstream>

namespace hashflood::test {

std::string hashflood_program() { return HASHFLOOD_PROGRAM; }

program_result run_hashflood(std::vector<std::string> words, std::string_view input) {
  words.insert(words.begin(), hashflood_program());
  return run_program(words, input);
}

testing::AssertionResult is_refusal(const program_result& result, std::string_view cause) {
  const bool one_line = !result.err.empty() && result.err.find('\n') == result.err.size() - 1;
  if (result.status == 2 && result.out.empty() && one_line && result.err.find(cause) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "wanted exit 2 and one line with \"" << cause << "\", got exit "
                                     << result.status << ", error \"" << result.err << "\", output \""
                                     << result.out.substr(0, 200) << '"';
}

std::vector<std::string> words_of(const std::string& line) {
  std::istringstream words(line);
  return {std::istream_iterator<std::string>(words), std::istream_iterator<std::string>()};
}

testing::AssertionResult fits_a_terminal(const std::string& text) {
  const auto starts_character = [](unsigned char byte) { return (byte & 0xC0) != 0x80; };
  for (const std::string& line : program_result{0, text, ""}.lines()) {
    const bool is_for_pasting =
        line.find("replay:   ") != std::string::npos || line.find("keys:     ") != std::string::npos;
    if (std::count_if(line.begin(), line.end(), starts_character) > 80 && !is_for_pasting) {
      return testing::AssertionFailure() << "too wide: " << line;
    }
  }
  return text.empty() ? testing::AssertionFailure() << "there is no text" : testing::AssertionSuccess();
}

}  // namespace hashflood::test
