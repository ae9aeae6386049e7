#include <algorithm>
#include <cmath>

#include "render/charts/chart_data.hpp"

namespace hashflood::detail::rendering {

namespace {

std::string bar_figure(std::optional<double> value) {
  const bool is_count = value >= 10 && value < 1e15 && std::floor(*value) == *value;
  return (is_count ? cell(static_cast<std::uint64_t>(*value)) : cell(value)).display();
}

}  // namespace

/// Each bar stands under its name and figure, which so are never beside another mark.
double draw_bars(canvas& drawing, const chart_data& chart, std::size_t panel, double top) {
  plot_area area{12, top, panel_width - 20, top + 2};
  const auto x_of = [&](double value) { return area.x_at(chart.y_scale.share(value)); };
  for (const datum& each : chart.in_panel(panel)) {
    const std::string& series = chart.series[each.series];
    const series_look look = series_look::of(each.role, each.role ? 0 : each.series);
    const double indent = area.left + (each.role ? 14 : 0);
    if (each.role) {
      drawing.marker({area.left + 4, area.bottom + line_height - 4}, look);
    }
    const std::vector<std::string> lines =
        label_lines(each.x.display() + (series.empty() ? "" : ", " + series), 46, 2);
    for (const std::string& line : lines) {
      area.bottom += line_height;
      if (&line == &lines.back()) {
        drawing.named_figure({indent, area.bottom}, line, bar_figure(each.y));
      } else {
        drawing.text({indent, area.bottom}, line, "");
      }
    }
    const double middle = area.bottom + 11;
    const double end = x_of(each.y.value_or(0));
    drawing.box({std::min(x_of(0), end), middle - 6}, std::max(std::abs(end - x_of(0)), each.y ? 2.0 : 0.0),
                12, "solid soft " + look.style());
    if (each.low && each.high) {
      drawing.line({x_of(*each.low), middle}, {x_of(*each.high), middle}, "curve");
    }
    if (each.theory) {
      drawing.line({x_of(*each.theory), middle - 7}, {x_of(*each.theory), middle + 9}, "theory");
    }
    area.bottom = middle + 13;
  }
  drawing.x_axis(area, chart.y_scale, chart.y_title);
  return area.bottom + 44;
}

double draw_buckets(canvas& drawing, const chart_data& chart, std::size_t panel, double top) {
  const std::vector<datum> data = chart.in_panel(panel);
  const plot_area area{42, top + 24, panel_width - 16, top + 164};
  const double width =
      std::clamp((area.right - area.left) / static_cast<double>(data.size()) * 0.75, 1.0, 24.0);
  const plot_area centres{area.left + width, area.top, area.right - width, area.bottom};
  drawing.y_axis(area, chart.y_scale, chart.y_title);
  drawing.x_axis(centres, chart.x_scale, chart.x_title);
  std::optional<point> summit;
  double most = 0;
  for (const datum& each : data) {
    if (each.x.number() && each.y > 0) {
      const point peak{centres.x_at(chart.x_scale.share(*each.x.number())),
                       area.y_at(chart.y_scale.share(*each.y))};
      drawing.box({peak.x - width / 2, peak.y}, width, area.bottom - peak.y,
                  "solid " + series_look::of(each.role, panel).style());
      summit = *each.y > most ? peak : summit;
      most = std::max(most, *each.y);
    }
  }
  if (summit) {
    const bool on_left = summit->x < area.x_at(0.5);
    const bool is_tall = summit->y < area.y_at(0.8);
    drawing.text({summit->x + (on_left ? width : -width), summit->y + (is_tall ? 12 : -5)},
                 "fullest: " + compact_number(most), on_left ? "strong" : "strong end");
  }
  return area.bottom + 44;
}

}  // namespace hashflood::detail::rendering
