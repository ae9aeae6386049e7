#pragma once

#include <stdexcept>
#include <string_view>

#include <hashflood/error.hpp>

// The headers throw through these, as the standard library's do. They then compile under -fno-exceptions, and
// behave alike in a program that mixes both kinds of code.
namespace hashflood::detail {

[[noreturn, gnu::cold]] void throw_input_error(std::string_view message);
[[noreturn, gnu::cold]] void throw_length_error(const char* message);
[[noreturn, gnu::cold]] void throw_out_of_range(const char* message);

}  // namespace hashflood::detail
