#include "check/process/error_output.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <initializer_list>
#include <sstream>
#include <utility>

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
  std::string last_fault;
  bool fault_continues = false;
  for (std::string line; std::getline(stream, line);) {
    if (line.starts_with("SUMMARY: ")) {
      return printable(line.substr(0, most_bytes));
    }
    if (is_routine(line)) {
      continue;
    }
    last = trim(line);
    if (std::exchange(fault_continues, false)) {
      last_fault += " " + last;
    } else if (mentions_any(line,
                            {"error", "exception", "panic:", "panicked", "fatal", "assert", "what():"})) {
      last_fault = last;
      fault_continues = last.ends_with(':');
    }
  }
  const std::string& best = last_fault.empty() ? last : last_fault;
  return printable(std::string(best.empty() ? trim(errors) : best).substr(0, most_bytes));
}

bool tells_of_no_memory(std::string_view errors) {
  return mentions_any(
      errors, {"out of memory", "out-of-memory", "bad_alloc", "memoryerror", "failed to allocate",
               "failed to mmap", "allowed memory size", "allocation-size-too-big", "cannot allocate memory"});
}

}  // namespace hashflood::detail::checking
