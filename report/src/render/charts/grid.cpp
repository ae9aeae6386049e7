#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "render/charts/chart_data.hpp"

namespace hashflood::detail::rendering {
namespace {

/// From 0 to 3. On a logarithmic scale the steps are at 3, 10 and 100, which suits ratios.
int shade_of(double value, const axis& scale) {
  if (scale.is_logarithmic()) {
    return static_cast<int>(value >= 3) + static_cast<int>(value >= 10) + static_cast<int>(value >= 100);
  }
  return std::min(3, static_cast<int>(scale.share(value) * 4));
}

std::string short_figure(double value) {
  return value >= 0.1 && value < 9.95 ? fmt::format("{:.1f}", value)
                                      : compact_number(value >= 9.95 ? std::round(value) : value);
}

}  // namespace

double draw_grid(canvas& drawing, const chart_data& chart, std::size_t panel, double top) {
  constexpr double left = 122;
  constexpr double row_height = 20;
  const double first_row = top + 122;
  const double width = std::min(60.0, (panel_width - left - 26) / static_cast<double>(chart.series.size()));
  for (std::size_t column = 0; column < chart.series.size(); ++column) {
    drawing.text({left + width * (static_cast<double>(column) + 0.4), first_row - 5},
                 label_lines(chart.series[column], 20, 1).front(), "quiet", -68);
  }
  std::vector<std::string> rows;
  for (const datum& each : chart.in_panel(panel)) {
    const std::size_t known_rows = rows.size();
    const point corner{left + width * static_cast<double>(each.series),
                       first_row + row_height * static_cast<double>(index_of(rows, each.x.display()))};
    if (rows.size() > known_rows) {
      drawing.text({left - 5, corner.y + 14}, label_lines(rows.back(), 18, 1).front(), "quiet end");
    }
    const int shade = shade_of(each.y.value_or(0), chart.y_scale);
    drawing.box(corner, width * 0.96, row_height - 1.5, fmt::format("shade{}", shade));
    drawing.text({corner.x + width / 2, corner.y + 14}, each.y ? short_figure(*each.y) : "–",
                 shade > 0 ? "middle strong" : "middle");
  }
  const double bottom = first_row + row_height * static_cast<double>(rows.size());
  drawing.text({panel_width - 26, bottom + 16}, label_lines(chart.y_title, 54, 1).front(), "quiet end");
  return bottom + 26;
}

}  // namespace hashflood::detail::rendering
