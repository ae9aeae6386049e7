#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/record/record.hpp>

#include "render/charts/canvas.hpp"

namespace hashflood::detail::rendering {

/// One row of the table, as the chart reads it.
struct datum {
  std::size_t panel;   ///< Indexes `chart_data::panels`.
  std::size_t series;  ///< Indexes `chart_data::series`.
  cell x;
  std::optional<double> y;
  std::optional<double> theory;
  std::optional<double> low;
  std::optional<double> high;
  std::optional<key_role> role{};
};

struct chart_data {
  chart_data(const chart& picture, const data_table& table);

  std::vector<datum> in_panel(std::size_t panel) const;

  std::string x_title;
  std::string y_title;
  std::vector<std::string> panels;  ///< In order of appearance; at least one.
  std::vector<std::string> series;
  std::vector<datum> data;
  axis x_scale;  ///< Both are shared by the panels, so that these can be compared.
  axis y_scale;
};

/// Each draws one panel from `top` down, and gives the height that it reached.
double draw_lines(canvas& drawing, const chart_data& chart, std::size_t panel, double top);
double draw_bars(canvas& drawing, const chart_data& chart, std::size_t panel, double top);
double draw_buckets(canvas& drawing, const chart_data& chart, std::size_t panel, double top);
double draw_grid(canvas& drawing, const chart_data& chart, std::size_t panel, double top);

/// The place of `name` in `names`, to which it is added if new.
std::size_t index_of(std::vector<std::string>& names, const std::string& name);

}  // namespace hashflood::detail::rendering
