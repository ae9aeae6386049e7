#pragma once

#include <string>
#include <string_view>

namespace hashflood::detail::rendering {

/// Text for an element or a quoted attribute of HTML, SVG or XML.
std::string escape_markup(std::string_view text);

}  // namespace hashflood::detail::rendering
