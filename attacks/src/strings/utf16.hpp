#pragma once

#include <string>
#include <string_view>

namespace hashflood::detail {

/// The UTF-8 text that a table stores as these bytes, if it stores UTF-16 with the low byte first. Empty if
/// they hold a surrogate, or half a unit.
inline std::string text_stored_as(std::string_view bytes) {
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    if (at + 1 == bytes.size() || (bytes[at + 1] & 0xF8) == 0xD8) {
      return {};
    }
    const int unit = (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8;
    if (unit >= 0x800) {
      text += {static_cast<char>(0xE0 | unit >> 12), static_cast<char>(0x80 | (unit >> 6 & 0x3F))};
    } else if (unit >= 0x80) {
      text += static_cast<char>(0xC0 | unit >> 6);
    }
    text += static_cast<char>(unit >= 0x80 ? 0x80 | (unit & 0x3F) : unit);
  }
  return text;
}

}  // namespace hashflood::detail
