#include "report/markup.hpp"
#include "report/render.hpp"

namespace hashflood::cli {

std::string render_html(const detail::record& result) {
  return "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<pre>" + escape_markup(render_text(result, false)) +
         "</pre>\n";
}

}  // namespace hashflood::cli
