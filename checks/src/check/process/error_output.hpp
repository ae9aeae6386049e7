#pragma once

#include <string>
#include <string_view>

// Reading what a process wrote to standard error before it died.
namespace hashflood::detail::checking {

/// The line that says most about the cause: a sanitizer's summary, else a line that names a fault and has a
/// stack trace under it, else the last line that is not routine.
std::string telling_line(std::string_view errors);

bool tells_of_no_memory(std::string_view errors);

}  // namespace hashflood::detail::checking
