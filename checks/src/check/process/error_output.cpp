#include "check/process/error_output.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <initializer_list>
#include <sstream>

#include <hashflood/detail/text.hpp>

namespace hashflood::detail::checking {
namespace {

bool mentions_any(std::string_view text, std::initializer_list<std::string_view> phrases) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(),
                 [](unsigned char byte) { return static_cast<char>(std::tolower(byte)); });
  return std::any_of(phrases.begin(), phrases.end(),
                     [&](std::string_view phrase) { return lower.find(phrase) != std::string::npos; });
}

/// A frame of a stack trace, or what a runtime prints after every crash.
bool is_routine(const std::string& line) {
  constexpr std::array starts{
      "\t", "   ", "Node.js v", "(Use `node", "note: run with", "stack traceback:", "Stack trace:", "#", "}"};
  return trim(line).empty() || std::any_of(starts.begin(), starts.end(),
                                           [&](const char* start) { return line.starts_with(start); });
}

}  // namespace

std::string telling_line(std::string_view errors) {
  constexpr std::size_t most_bytes = 200;
  std::istringstream stream{std::string(errors)};
  std::string last;
  std::string traced_fault;
  for (std::string line; std::getline(stream, line);) {
    if (line.starts_with("SUMMARY: ")) {
      return printable(line.substr(0, most_bytes));
    }
    const bool names_a_fault = mentions_any(last, {"error", "exception", "panic:", "panicked", "fatal"});
    if (is_routine(line)) {
      traced_fault = names_a_fault ? last : traced_fault;
    } else if (names_a_fault && last.ends_with(':')) {
      last.append(" ").append(trim(line));
    } else {
      last = trim(line);
    }
  }
  const std::string& best =
      traced_fault.empty() || mentions_any(last, {"error", "exception"}) ? last : traced_fault;
  return printable(std::string(best.empty() ? trim(errors) : best).substr(0, most_bytes));
}

bool tells_of_no_memory(std::string_view errors) {
  return mentions_any(
      errors, {"out of memory", "out-of-memory", "bad_alloc", "memoryerror", "failed to allocate",
               "failed to mmap", "allowed memory size", "allocation-size-too-big", "cannot allocate memory"});
}

}  // namespace hashflood::detail::checking
