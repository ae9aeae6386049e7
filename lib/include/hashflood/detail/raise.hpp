#pragma once

#include <concepts>
#include <cstdio>
#include <cstdlib>
#include <exception>

namespace hashflood::detail {

/// Throws `Error`. Under -fno-exceptions, it prints the message and aborts.
template <std::derived_from<std::exception> Error>
[[noreturn]] void raise_error(const char* message) {
#ifdef __cpp_exceptions
  throw Error(message);
#else
  std::fprintf(stderr, "%s\n", message);
  std::abort();
#endif
}

}  // namespace hashflood::detail
