#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "render/charts/axis.hpp"

namespace hashflood::detail::rendering {

/// Narrow enough that a phone shows the text at about its full size.
inline constexpr double panel_width = 400;
inline constexpr double line_height = 14;

struct point {
  double x;
  double y;
};

/// The area that holds the data.
struct plot_area {
  double left;
  double top;
  double right;
  double bottom;

  double x_at(double share) const { return left + share * (right - left); }
  double y_at(double share) const { return bottom - share * (bottom - top); }
};

/// Collects SVG elements. `style` is a list of the CSS classes in `chart_style`; text is escaped here.
class canvas {
 public:
  void line(point from, point to, std::string_view style);
  void polyline(const std::vector<point>& points, std::string_view style);
  void box(point corner, double width, double height, std::string_view style);
  /// Each series has its own shape, so that colour is never the only sign.
  void marker(point centre, std::size_t series);
  void text(point at, std::string_view words, std::string_view style, int degrees = 0);

  void x_axis(const plot_area& area, const axis& scale, std::string_view title);
  void y_axis(const plot_area& area, const axis& scale, std::string_view title);

  const std::string& elements() const { return elements_; }

 private:
  std::string elements_;
};

/// The class that gives series number `series` its colour.
std::string series_style(std::size_t series);

/// At most `most_lines` lines of about `characters` each; what is left over becomes "…".
std::vector<std::string> label_lines(std::string_view text, std::size_t characters, std::size_t most_lines);

/// The CSS for charts, with the colours for light and dark.
std::string_view chart_style();

}  // namespace hashflood::detail::rendering
