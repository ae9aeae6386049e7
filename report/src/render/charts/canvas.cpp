#include "render/charts/canvas.hpp"

#include <array>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "render/markup.hpp"

namespace hashflood::detail::rendering {
namespace {

std::string axis_title(std::string_view title, const axis& scale) {
  return label_lines(title, 36, 1).front() + (scale.is_logarithmic() ? " (log scale)" : "");
}

/// The bytes that the first `characters` code points take.
std::size_t bytes_of_first(std::string_view text, std::size_t characters) {
  std::size_t bytes = 0;
  for (; bytes < text.size(); ++bytes) {
    if (display_width(text.substr(bytes, 1)) == 1 && characters-- == 0) {
      break;
    }
  }
  return bytes;
}

}  // namespace

void canvas::line(point from, point to, std::string_view style) { polyline({from, to}, style); }

void canvas::polyline(const std::vector<point>& points, std::string_view style) {
  std::string list;
  for (const point& each : points) {
    list += fmt::format("{}{:.1f},{:.1f}", list.empty() ? "" : " ", each.x, each.y);
  }
  if (points.size() > 1) {
    elements_ += fmt::format("<polyline class=\"{}\" points=\"{}\"/>\n", style, list);
  }
}

void canvas::box(point corner, double width, double height, std::string_view style) {
  elements_ +=
      fmt::format("<rect class=\"{}\" x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\"/>\n",
                  style, corner.x, corner.y, width, height);
}

void canvas::marker(point centre, std::size_t series) {
  // Circle, triangle, square, diamond, inverted triangle.
  constexpr std::array<std::string_view, 5> shapes{"m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
                                                   "m0-4.5l4.2 7.5h-8.4", "m-3-3h6v6h-6",
                                                   "m0-4.5l4 4.5l-4 4.5l-4-4.5", "m0 4.5l4.2-7.5h-8.4"};
  elements_ += fmt::format("<path class=\"solid {}\" d=\"M{:.1f} {:.1f}{}z\"/>\n", series_style(series),
                           centre.x, centre.y, shapes[series % shapes.size()]);
}

void canvas::text(point at, std::string_view words, std::string_view style, int degrees) {
  const std::string turn =
      degrees == 0 ? "" : fmt::format(" transform=\"rotate({} {:.1f} {:.1f})\"", degrees, at.x, at.y);
  elements_ += fmt::format("<text class=\"{}\" x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", style, at.x, at.y,
                           turn, escape_markup(words));
}

void canvas::x_axis(const plot_area& area, const axis& scale, std::string_view title) {
  line({area.left, area.bottom}, {area.right, area.bottom}, "rule");
  for (const tick& mark : scale.ticks()) {
    const double x = area.x_at(mark.share);
    line({x, area.bottom}, {x, area.bottom + 4}, "rule");
    text({x, area.bottom + 17}, mark.label, "quiet middle");
  }
  text({area.x_at(0.5), area.bottom + 35}, axis_title(title, scale), "quiet middle");
}

void canvas::y_axis(const plot_area& area, const axis& scale, std::string_view title) {
  for (const tick& mark : scale.ticks()) {
    const double y = area.y_at(mark.share);
    line({area.left, y}, {area.right, y}, "guide");
    text({area.left - 5, y + 4}, mark.label, "quiet end");
  }
  // Level, above the axis: easier to read than turned on its side, and with room for a long title.
  text({2, area.top - 9}, "↑ " + axis_title(title, scale), "quiet");
}

std::string series_style(std::size_t series) { return fmt::format("s{}", series % 6); }

std::vector<std::string> label_lines(std::string_view text, std::size_t characters, std::size_t most_lines) {
  const std::string shown = printable(text.substr(0, 1000));
  std::string_view rest = shown;
  std::vector<std::string> lines;
  while (display_width(rest) > characters) {
    if (lines.size() + 1 == most_lines) {
      lines.push_back(std::string(rest.substr(0, bytes_of_first(rest, characters - 1))) + "…");
      return lines;
    }
    const std::size_t fits = bytes_of_first(rest, characters);
    const std::size_t gap = rest[fits] == ' ' ? fits : rest.substr(0, fits).find_last_of(" -");
    const std::size_t length = gap == std::string_view::npos ? fits : gap + 1;
    lines.emplace_back(trim(rest.substr(0, length)));
    rest.remove_prefix(length);
  }
  lines.emplace_back(rest);
  return lines;
}

std::string_view chart_style() {
  // Each series colour has a contrast of at least 4.5 on its background, so it can carry a label.
  return R"css(
:root{--paper:#fff;--ink:#1b1f24;--quiet:#57606a;--guide:#e1e4e8;--c0:#0062a3;--c1:#c23b00;--c2:#00755a;
--c3:#8e44ad;--c4:#8a6500;--c5:#57606a}
@media screen and (prefers-color-scheme:dark){:root{--paper:#14171c;--ink:#e6e9ee;--quiet:#a3adb8;--guide:#2e343d;
--c0:#6cb6ff;--c1:#ff8f5e;--c2:#4fd1a5;--c3:#d2a8ff;--c4:#e3b341;--c5:#a3adb8}}
.chart{font:12px system-ui,sans-serif;color:var(--ink)}
.chart text,.chart .solid{fill:currentColor}
.chart polyline{fill:none;stroke:currentColor;stroke-linejoin:round}
.chart .paper{fill:var(--paper)}
.chart .quiet,.chart .rule{color:var(--quiet)}
.chart .guide{color:var(--guide)}
.chart .heading{font-size:14px;font-weight:600}
.chart .strong{font-weight:600}
.chart .middle{text-anchor:middle}
.chart .end{text-anchor:end}
.chart .curve{stroke-width:2}
.chart .theory{stroke-width:1.2;stroke-dasharray:4 3}
.chart .leader{stroke-width:.7;opacity:.7}
.chart .soft{opacity:.75}
.chart .shade0{fill:var(--guide);opacity:.45}
.chart .shade1{fill:var(--c1);opacity:.18}
.chart .shade2{fill:var(--c1);opacity:.34}
.chart .shade3{fill:var(--c1);opacity:.5}
.chart .s0{color:var(--c0)}.chart .s1{color:var(--c1)}.chart .s2{color:var(--c2)}
.chart .s3{color:var(--c3)}.chart .s4{color:var(--c4)}.chart .s5{color:var(--c5)}
)css";
}

}  // namespace hashflood::detail::rendering
