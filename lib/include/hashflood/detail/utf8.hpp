#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace hashflood::detail {

inline bool is_ascii(std::string_view bytes) {
  unsigned all = 0;
  for (const char byte : bytes) {
    all |= static_cast<unsigned char>(byte);
  }
  return all < 0x80;
}

inline bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

struct utf8_character {
  char32_t code = 0;
  std::size_t length = 0;  ///< 0 for bytes that are not valid UTF-8.
};

/// The character that starts `text`, which is not empty.
inline utf8_character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) {
    return {lead, 1};
  }
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) {
    return {};
  }
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!is_continuation(byte)) {
      return {};
    }
    code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> shortest_form_from{0, 0, 0x80, 0x800, 0x10000};
  const bool is_valid =
      code >= shortest_form_from[length] && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000);
  return {code, is_valid ? length : 0};
}

/// Empty unless all of `text` is valid UTF-8.
inline std::optional<std::u32string> code_points_of(std::string_view text) {
  std::u32string codes;
  while (!text.empty()) {
    const utf8_character next = first_character(text);
    if (next.length == 0) {
      return std::nullopt;
    }
    codes += next.code;
    text.remove_prefix(next.length);
  }
  return codes;
}

}  // namespace hashflood::detail
