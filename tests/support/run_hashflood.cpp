#include "support/run_hashflood.hpp"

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

}  // namespace hashflood::test
