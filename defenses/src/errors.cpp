#include <string>

#include <hashflood/detail/errors.hpp>
#include <hashflood/detail/raise.hpp>

namespace hashflood::detail {

void throw_input_error(std::string_view message) { raise_error<input_error>(std::string(message).c_str()); }
void throw_length_error(const char* message) { raise_error<std::length_error>(message); }
void throw_out_of_range(const char* message) { raise_error<std::out_of_range>(message); }

}  // namespace hashflood::detail
