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

series_look series_look::of(std::optional<key_role> role, std::size_t number) {
  // The first three colours and shapes belong to the roles.
  constexpr std::size_t roles = 3;
  constexpr std::size_t others = 5;
  if (!role) {
    return {roles + number % others, roles + number % others};
  }
  const auto own = static_cast<std::size_t>(*role);
  return {own, number == 0 ? own : roles + (number - 1) % others};
}

std::string series_look::style() const { return fmt::format("s{}", colour); }

void canvas::marker(point centre, series_look look) {
  // Circle, triangle, square, diamond, inverted triangle, cross, bow tie, triangle to the right.
  constexpr std::array<std::string_view, 8> shapes{"m-4.2 0a4.2 4.2 0 1 0 8.4 0a4.2 4.2 0 1 0-8.4 0",
                                                   "m0-5l4.7 8.4h-9.4",
                                                   "m-3-3h6v6h-6",
                                                   "m0-4.5l4 4.5l-4 4.5l-4-4.5",
                                                   "m0 4.5l4.2-7.5h-8.4",
                                                   "m-1.3-4h2.6v2.7h2.7v2.6h-2.7v2.7h-2.6v-2.7h-2.7v-2.6h2.7",
                                                   "m-4-4l8 8v-8l-8 8",
                                                   "m4.5 0l-7.5 4.2v-8.4"};
  elements_ += fmt::format("<path class=\"solid {}\" d=\"M{:.1f} {:.1f}{}z\"/>\n", look.style(), centre.x,
                           centre.y, shapes.at(look.shape));
}

void canvas::arrow(point from, double length) {
  const double tip = from.x + length;
  line(from, {tip, from.y}, "rule");
  polyline({{tip - 4, from.y - 3}, {tip, from.y}, {tip - 4, from.y + 3}}, "rule");
}

void canvas::named_figure(point at, std::string_view name, std::string_view figure) {
  elements_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\">{}: <tspan class=\"strong\">{}</tspan></text>\n",
                           at.x, at.y, escape_markup(name), escape_markup(figure));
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

double draw_wrapped(canvas& drawing, point corner, std::string_view text, std::size_t characters,
                    std::string_view style) {
  double height = 0;
  for (const std::string& line :
       text.empty() ? std::vector<std::string>{} : label_lines(text, characters, 8)) {
    height += 18;
    drawing.text({corner.x, corner.y + height - 3}, line, style);
  }
  return height;
}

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
--c3:#8e44ad;--c4:#8a6500;--c5:#57606a;--c6:#b0246d;--c7:#1b1f24}
@media screen and (prefers-color-scheme:dark){:root{--paper:#14171c;--ink:#e6e9ee;--quiet:#a3adb8;--guide:#2e343d;
--c0:#6cb6ff;--c1:#ff8f5e;--c2:#4fd1a5;--c3:#d2a8ff;--c4:#e3b341;--c5:#a3adb8;--c6:#ff9bce;--c7:#e6e9ee}}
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
.chart .leader{color:var(--quiet);stroke-dasharray:1 2}
.chart .soft{opacity:.75}
.chart .shade0{fill:var(--guide);opacity:.45}
.chart .shade1{fill:var(--c1);opacity:.18}
.chart .shade2{fill:var(--c1);opacity:.34}
.chart .shade3{fill:var(--c1);opacity:.5}
.chart .s0{color:var(--c0)}.chart .s1{color:var(--c1)}.chart .s2{color:var(--c2)}
.chart .s3{color:var(--c3)}.chart .s4{color:var(--c4)}.chart .s5{color:var(--c5)}
.chart .s6{color:var(--c6)}.chart .s7{color:var(--c7)}
.diagram{font-size:14px}
.diagram .heading{font-size:15px}
.diagram .small{font-size:12px}
.diagram .box{stroke:currentColor;fill:currentColor;fill-opacity:.1}
.diagram .visited{stroke-width:2;stroke-dasharray:4 2}
.diagram .chosen{stroke-width:2.5;fill-opacity:.3}
.diagram .empty{color:var(--quiet);fill:none;stroke-opacity:.6}
.diagram .marker{color:var(--quiet);fill-opacity:.15;stroke-dasharray:1 2}
)css";
}

}  // namespace hashflood::detail::rendering
