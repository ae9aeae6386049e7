#include "render/charts/chart_data.hpp"

#include <algorithm>

namespace hashflood::detail::rendering {

std::size_t index_of(std::vector<std::string>& names, const std::string& name) {
  const auto index = static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
  if (index == names.size()) {
    names.push_back(name);
  }
  return index;
}

chart_data::chart_data(const chart& picture, const data_table& table)
    : x_title(table.columns.at(table.find_column(picture.x).value()).label),
      y_title(table.columns.at(table.find_column(picture.y).value()).label),
      x_scale({}, false),
      y_scale({}, false) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const auto read = [&](const std::string& id) { return id.empty() ? cell("") : table.at(row, id); };
    datum& added = data.emplace_back(datum{index_of(panels, read(picture.panel).display()),
                                           index_of(series, read(picture.series).display()), read(picture.x),
                                           read(picture.y).number(), read(picture.theory).number(),
                                           read(picture.low).number(), read(picture.high).number()});
    for (const std::string& name : {panels[added.panel], added.x.display(), series[added.series]}) {
      if (const auto found = picture.roles.find(name); found != picture.roles.end()) {
        added.role = found->second;
      }
    }
    if (added.x.number()) {
      xs.push_back(*added.x.number());
    }
    for (const std::optional<double>& value : {added.y, added.theory, added.low, added.high}) {
      if (value) {
        ys.push_back(*value);
      }
    }
  }
  panels.resize(std::max<std::size_t>(panels.size(), 1));
  x_scale = axis(xs, picture.log_x);
  y_scale = axis(ys, picture.log_y);
}

std::vector<datum> chart_data::in_panel(std::size_t panel) const {
  std::vector<datum> found;
  std::copy_if(data.begin(), data.end(), std::back_inserter(found),
               [&](const datum& each) { return each.panel == panel; });
  return found;
}

}  // namespace hashflood::detail::rendering
