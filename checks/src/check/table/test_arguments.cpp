#include "check/table/test_arguments.hpp"

#include <algorithm>
#include <initializer_list>
#include <string_view>

namespace hashflood::detail {

// frameworks.hpp defines those of the frameworks that the program includes.
[[gnu::weak]] void describe_gtest_test(test_scope& scope);
[[gnu::weak]] void describe_catch2_test(test_scope& scope);
[[gnu::weak]] void describe_doctest_test(test_scope& scope);

namespace checking {
namespace {

std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char byte : text) {
    result.append(special.find(byte) == std::string_view::npos ? 0 : 1, '\\') += byte;
  }
  return result;
}

bool starts_with_any(std::string_view word, std::initializer_list<std::string_view> starts) {
  return std::any_of(starts.begin(), starts.end(),
                     [&](std::string_view start) { return word.starts_with(start); });
}

/// A choice of sections stays, since it decides which checks the test reaches.
std::vector<std::string> catch2_arguments(const test_scope& test, const std::vector<std::string>& given) {
  // A name that starts with a dash would be read as an option.
  std::vector<std::string> words{(test.name.starts_with('-') ? "\\" : "") + escaped(test.name, "\\,[]\"~*")};
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (starts_with_any(given[i], {"--section=", "-c="}) ||
        (i > 0 && (given[i - 1] == "-c" || given[i - 1] == "--section")) || given[i] == "-c" ||
        given[i] == "--section") {
      words.push_back(given[i]);
    }
  }
  return words;
}

std::vector<std::string> doctest_arguments(const test_scope& test, std::vector<std::string> words) {
  std::erase_if(words, [](std::string_view word) {
    word.remove_prefix(std::min(word.find_first_not_of('-'), word.size()));
    return !starts_with_any(word, {"sc=", "sce=", "subcase", "dt-sc=", "dt-sce=", "dt-subcase"});
  });
  words.insert(words.end(),
               {"--dt-test-case=" + escaped(test.name, "\\,"),
                "--dt-source-file=" + escaped(test.file, "\\,"), "--dt-no-skip", "--dt-case-sensitive"});
  if (!test.suite.empty()) {
    words.push_back("--dt-test-suite=" + escaped(test.suite, "\\,"));
  }
  return words;
}

}  // namespace

test_scope running_test() {
  test_scope scope;
  for (void (*describe)(test_scope&) : {describe_gtest_test, describe_catch2_test, describe_doctest_test}) {
    if (describe != nullptr) {
      describe(scope);
    }
  }
  return scope;
}

std::vector<std::string> arguments_for(const test_scope& test, std::vector<std::string> given) {
  switch (test.runner) {
    case test_scope::framework::gtest:
      std::erase_if(given, [](const std::string& word) { return word.starts_with("--gtest_"); });
      given.push_back("--gtest_filter=" + test.name);
      return given;
    case test_scope::framework::catch2:
      return catch2_arguments(test, given);
    case test_scope::framework::doctest:
      return doctest_arguments(test, std::move(given));
    default:
      return given;
  }
}

}  // namespace checking
}  // namespace hashflood::detail
