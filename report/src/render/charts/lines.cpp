#include <algorithm>
#include <map>

#include "render/charts/chart_data.hpp"

namespace hashflood::detail::rendering {
namespace {

struct end_label {
  series_look look;
  point anchor;
  std::vector<std::string> lines;
  double top = 0;

  double height() const { return line_height * static_cast<double>(lines.size()) + 6; }
};

/// Puts each label as near its line's end as the others allow.
void spread_out(std::vector<end_label>& labels, double top, double bottom) {
  std::stable_sort(labels.begin(), labels.end(),
                   [](const end_label& a, const end_label& b) { return a.anchor.y < b.anchor.y; });
  for (end_label& label : labels) {
    label.top = std::max(top, label.anchor.y - line_height / 2);
    top = label.top + label.height();
  }
  std::reverse(labels.begin(), labels.end());
  for (end_label& label : labels) {
    label.top = std::min(label.top, bottom - label.height());
    bottom = label.top;
  }
}

/// Gives the last point drawn, if any.
std::optional<point> draw_series(canvas& drawing, const chart_data& chart, const plot_area& area,
                                 std::vector<datum> data, series_look look) {
  std::stable_sort(data.begin(), data.end(),
                   [](const datum& a, const datum& b) { return a.x.number() < b.x.number(); });
  const std::string colour = look.style();
  std::vector<point> measured;
  std::vector<point> predicted;
  for (const datum& each : data) {
    const auto at = [&](double y) {
      return point{area.x_at(chart.x_scale.share(*each.x.number())), area.y_at(chart.y_scale.share(y))};
    };
    if (each.theory) {
      predicted.push_back(at(*each.theory));
    }
    if (each.low && each.high) {
      drawing.line(at(*each.low), at(*each.high), "soft " + colour);
    }
    if (each.y) {
      measured.push_back(at(*each.y));
    }
  }
  drawing.polyline(measured, "curve soft " + colour);
  // In ink and on top, so that it shows where the measurement matches it exactly.
  drawing.polyline(predicted, "theory");
  for (const point& each : measured) {
    drawing.marker(each, look);
  }
  const std::vector<point>& drawn = measured.empty() ? predicted : measured;
  return drawn.empty() ? std::nullopt : std::optional(drawn.back());
}

}  // namespace

double draw_lines(canvas& drawing, const chart_data& chart, std::size_t panel, double top) {
  std::vector<std::vector<datum>> by_series(chart.series.size());
  for (const datum& each : chart.in_panel(panel)) {
    if (each.x.number()) {
      by_series[each.series].push_back(each);
    }
  }
  std::erase_if(by_series, [](const std::vector<datum>& data) { return data.empty(); });
  std::vector<end_label> labels;
  std::map<std::optional<key_role>, std::size_t> earlier;
  double labels_height = 0;
  for (const std::vector<datum>& data : by_series) {
    const std::size_t series = data.front().series;
    const series_look look = series_look::of(data.front().role, earlier[data.front().role]++);
    labels_height +=
        labels.emplace_back(end_label{look, {}, label_lines(chart.series[series], 15, 4)}).height();
  }
  const bool is_labelled = chart.series.size() > 1 || !chart.series.front().empty();
  const plot_area area{42, top + 24, panel_width - (is_labelled ? 136 : 16),
                       top + 24 + std::max(190.0, labels_height)};
  drawing.y_axis(area, chart.y_scale, chart.y_title);
  drawing.x_axis(area, chart.x_scale, chart.x_title);
  std::vector<end_label> placed;
  for (std::size_t index = 0; index < by_series.size(); ++index) {
    if (const auto end = draw_series(drawing, chart, area, by_series[index], labels[index].look);
        end && is_labelled) {
      placed.emplace_back(labels[index]).anchor = *end;
    }
  }
  spread_out(placed, area.top - 6, area.bottom + 10);
  for (const end_label& label : placed) {
    const point start{area.right + 22, label.top + line_height / 2};
    // Grey, dotted and short of the label, so that it does not look like more data.
    drawing.line(label.anchor, {start.x - 8, start.y}, "leader");
    drawing.marker(start, label.look);
    for (std::size_t line = 0; line < label.lines.size(); ++line) {
      drawing.text({start.x + 8, start.y + 4 + line_height * static_cast<double>(line)}, label.lines[line],
                   label.look.style());
    }
  }
  return area.bottom + 44;
}

}  // namespace hashflood::detail::rendering
