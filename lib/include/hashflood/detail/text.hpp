#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <hashflood/uint128.hpp>

namespace hashflood::detail {

/// Valid UTF-8 on one line that a terminal shows and never obeys: control characters, marks that reorder
/// text and stray bytes become \xNN.
std::string printable(std::string_view bytes);

/// As `printable`, but line feeds stay.
std::string printable_lines(std::string_view bytes);

/// A user's text for a message: printable, in quotes, and cut short when long.
std::string quote(std::string_view bytes);

/// One word of a POSIX shell command, for the user to paste.
std::string shell_word(std::string_view bytes);

/// Columns that valid UTF-8 takes, at one a code point.
std::size_t display_width(std::string_view utf8);

std::string_view trim(std::string_view text);

std::string to_decimal(uint128 value);

/// 1234567 as "1,234,567".
std::string with_commas(uint128 value);

/// "1 key", "2,000 keys".
std::string counted(uint128 count, std::string_view noun);

/// Decimal digits, or hexadecimal ones after 0x. Empty for anything else and past 128 bits.
std::optional<uint128> parse_unsigned(std::string_view text);

/// A decimal number, inf or nan, in any locale. Empty for anything else, and past the range of a double.
std::optional<double> parse_real(std::string_view text);

std::string to_hex(std::string_view bytes);

/// Empty unless the text is pairs of hexadecimal digits.
std::optional<std::string> from_hex(std::string_view text);

}  // namespace hashflood::detail
