#pragma once

#include <string>
#include <string_view>
#include <variant>

#include <hashflood/uint128.hpp>

namespace hashflood::detail {

/// Without the spaces and quotes that people and spreadsheets put around a number.
std::string_view bare_number(std::string_view field);

struct integer_field {
  uint128 value;  ///< A negative number as its two's complement.
  bool negative;
};

/// The key that `number` spells, or why it spells none.
std::variant<integer_field, std::string> parse_integer_field(std::string_view number, unsigned key_bits);

/// True for words, and false for what may be a damaged number, which must not be skipped.
bool looks_like_heading(std::string_view number);

}  // namespace hashflood::detail
