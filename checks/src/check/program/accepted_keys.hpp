#pragma once

#include "check/program/metered_program.hpp"

namespace hashflood::detail::checking {

/// The bytes that end a line or a field. None in hexadecimal.
std::string_view separators_of(const program_request& request);
/// Without those, and in text without NUL.
std::string letters_for_lines(const std::string& alphabet, const program_request& request);

/// The most that the user's rules leave open: 128 bits, and any bytes that can stand in a field of a line.
key_schema widest_schema(const program_request& request);

struct accepted_keys {
  key_schema usual;   ///< Of ordinary keys: the request's own, narrowed to what the program takes.
  key_schema widest;  ///< Its bytes are not tested, since a program may take some and reject others.
};

/// Runs the program on a few keys of each width and length. Where it takes none, nothing is narrowed, and its
/// calibration then says how it fails.
accepted_keys learn_accepted_keys(const program_request& request, const metered_program& program);

}  // namespace hashflood::detail::checking
