#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>
#include <hashflood/detail/utf8.hpp>

namespace hashflood::detail {
namespace {

bool is_harmless(char32_t code) {
  const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
  const bool reorders = code == 0x61C || code == 0x200E || code == 0x200F ||
                        (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  const bool no_character = code == 0xFEFF || code == 0xFFFE || code == 0xFFFF;
  return !control && !reorders && !no_character;
}

/// The length of the harmless UTF-8 character that starts the text, or 0.
std::size_t harmless_length(std::string_view text) {
  const utf8_character first = first_character(text);
  return is_harmless(first.code) ? first.length : 0;
}

std::string escape_harmful(std::string_view bytes, bool keep_line_feeds) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = keep_line_feeds && bytes.front() == '\n' ? 1 : harmless_length(bytes);
    if (length == 0) {
      text += "\\x" + to_hex(bytes.substr(0, 1));
    }
    text += bytes.substr(0, length);
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

/// 16 for a byte that is no digit.
unsigned digit_value(char byte) {
  if (byte >= '0' && byte <= '9') {
    return static_cast<unsigned>(byte - '0');
  }
  const int lower = byte | 0x20;
  return lower >= 'a' && lower <= 'f' ? static_cast<unsigned>(lower - 'a' + 10) : 16;
}

}  // namespace

std::string printable(std::string_view bytes) { return escape_harmful(bytes, false); }

std::string printable_lines(std::string_view bytes) { return escape_harmful(bytes, true); }

std::string quote(std::string_view bytes) {
  constexpr std::size_t longest = 120;
  return "'" + printable(bytes.substr(0, longest)) + (bytes.size() > longest ? "…'" : "'");
}

std::string shell_word(std::string_view bytes) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,@";
  if (!bytes.empty() && bytes.find_first_not_of(plain) == std::string_view::npos) {
    return std::string(bytes);
  }
  // Only $'…' can spell a control character without holding one.
  const bool needs_escapes = printable(bytes) != bytes;
  std::string inner;
  for (const char byte : bytes) {
    if (byte == '\'') {
      inner += needs_escapes ? "\\'" : "'\\''";
    } else if (byte == '\\' && needs_escapes) {
      inner += "\\\\";
    } else {
      inner += byte;
    }
  }
  return (needs_escapes ? "$'" : "'") + printable(inner) + "'";
}

std::size_t display_width(std::string_view utf8) {
  return utf8.size() - static_cast<std::size_t>(std::count_if(utf8.begin(), utf8.end(), is_continuation));
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view spaces = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
  return text.substr(0, text.find_last_not_of(spaces) + 1);
}

std::string to_decimal(uint128 value) {
  return value >> 64 == 0 ? fmt::format_int(static_cast<std::uint64_t>(value)).str()
                          : fmt::format("{}", value);
}

std::string with_commas(uint128 value) {
  std::string text = to_decimal(value);
  for (std::size_t at = text.size(); at > 3; at -= 3) {
    text.insert(at - 3, 1, ',');
  }
  return text;
}

std::string counted(uint128 count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::optional<uint128> parse_unsigned(std::string_view text) {
  const bool hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  const unsigned base = hexadecimal ? 16 : 10;
  text.remove_prefix(hexadecimal ? 2 : 0);
  if (text.empty()) {
    return std::nullopt;
  }
  uint128 value = 0;
  for (const char byte : text) {
    const unsigned digit = digit_value(byte);
    if (digit >= base || __builtin_mul_overflow(value, base, &value) ||
        __builtin_add_overflow(value, digit, &value)) {
      return std::nullopt;
    }
  }
  return value;
}

// libc++ 19 has no std::from_chars for a double.
std::optional<double> parse_real(std::string_view text) {
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  if (text.empty() || text.starts_with('+') ||
      text.find_first_of("xX \t\n\v\f\r") != std::string_view::npos) {
    return std::nullopt;
  }
  const std::string terminated(text);
  char* end = nullptr;
  errno = 0;
  const double value = strtod_l(terminated.c_str(), &end, plain);
  // A subnormal number sets ERANGE too.
  const bool lost = errno == ERANGE && (value == 0 || std::isinf(value));
  return lost || end != terminated.c_str() + terminated.size() ? std::nullopt : std::optional(value);
}

std::string to_hex(std::string_view bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text;
  text.reserve(2 * bytes.size());
  for (const char byte : bytes) {
    text += digits[static_cast<unsigned char>(byte) >> 4];
    text += digits[static_cast<unsigned char>(byte) & 15];
  }
  return text;
}

std::optional<std::string> from_hex(std::string_view text) {
  if (text.size() % 2 != 0) {
    return std::nullopt;
  }
  std::string bytes;
  for (std::size_t at = 0; at < text.size(); at += 2) {
    const unsigned high = digit_value(text[at]);
    const unsigned low = digit_value(text[at + 1]);
    if (high > 15 || low > 15) {
      return std::nullopt;
    }
    bytes += static_cast<char>(high << 4 | low);
  }
  return bytes;
}

}  // namespace hashflood::detail
