#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/record/diagram.hpp>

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

/// How a series is told from the others. It has a shape, so that colour is never the only sign.
struct series_look {
  std::size_t colour = 0;
  std::size_t shape = 0;

  /// `number` counts the earlier series of the same role, or of none, in the panel.
  static series_look of(std::optional<key_role> role, std::size_t number = 0);

  /// The class that gives the colour.
  std::string style() const;
};

/// Collects SVG elements. `style` is a list of the CSS classes in `chart_style`; text is escaped here.
class canvas {
 public:
  void line(point from, point to, std::string_view style);
  void polyline(const std::vector<point>& points, std::string_view style);
  void box(point corner, double width, double height, std::string_view style);
  void marker(point centre, series_look look);
  /// A level line with a head at its right end.
  void arrow(point from, double length);
  /// A name, and its figure in bold.
  void named_figure(point at, std::string_view name, std::string_view figure);
  void text(point at, std::string_view words, std::string_view style, int degrees = 0);

  void x_axis(const plot_area& area, const axis& scale, std::string_view title);
  void y_axis(const plot_area& area, const axis& scale, std::string_view title);

  const std::string& elements() const { return elements_; }

 private:
  std::string elements_;
};

/// Gives the height that the lines take.
double draw_wrapped(canvas& drawing, point corner, std::string_view text, std::size_t characters,
                    std::string_view style);

/// At most `most_lines` lines of about `characters` each; what is left over becomes "…".
std::vector<std::string> label_lines(std::string_view text, std::size_t characters, std::size_t most_lines);

/// The CSS for charts, with the colours for light and dark.
std::string_view chart_style();

}  // namespace hashflood::detail::rendering
