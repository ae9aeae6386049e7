#pragma once

#include <string>
#include <string_view>

namespace hashflood::cli {

/// Text for an element or a quoted attribute of HTML, SVG or XML.
std::string escape_markup(std::string_view text);

}  // namespace hashflood::cli
