#include "render/markup.hpp"

#include <hashflood/detail/text.hpp>

namespace hashflood::detail::rendering {

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char byte : printable_lines(text)) {
    switch (byte) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      case '\'':
        escaped += "&#39;";
        break;
      default:
        escaped += byte;
    }
  }
  return escaped;
}

}  // namespace hashflood::detail::rendering
