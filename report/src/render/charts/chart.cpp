#include <algorithm>
#include <cctype>
#include <set>

#include <fmt/format.h>

#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/render/chart.hpp>
#include <hashflood/detail/render/layout.hpp>

#include "render/charts/chart_data.hpp"
#include "render/diagrams/drawn_diagram.hpp"
#include "render/markup.hpp"

namespace hashflood::detail::rendering {
namespace {

constexpr std::size_t most_chart_rows = 2000;

struct drawn_panel {
  std::string title;
  std::string elements;
  double height;
};

double draw_remark(canvas& drawing, double top, std::string_view remark) {
  drawing.text({2, top + 24}, remark, "quiet");
  return top + 40;
}

double draw_panel(canvas& drawing, chart_kind kind, const chart_data& chart, std::size_t panel, double top) {
  const std::vector<datum> data = chart.in_panel(panel);
  if (std::none_of(data.begin(), data.end(), [](const datum& each) { return each.y || each.theory; })) {
    return draw_remark(drawing, top, "No data to draw.");
  }
  switch (kind) {
    case chart_kind::bars:
      return draw_bars(drawing, chart, panel, top);
    case chart_kind::buckets:
      return draw_buckets(drawing, chart, panel, top);
    case chart_kind::grid:
      return draw_grid(drawing, chart, panel, top);
    case chart_kind::lines:
      break;
  }
  return draw_lines(drawing, chart, panel, top);
}

std::vector<drawn_panel> draw_panels(const chart& picture, const data_table& table) {
  if (table.rows.size() > most_chart_rows) {
    canvas drawing;
    const double height = draw_remark(drawing, 0, "Too many rows to draw; the data table has them all.");
    return {{picture.title, drawing.elements(), height}};
  }
  const chart_data chart(picture, table);
  std::vector<drawn_panel> panels;
  for (std::size_t panel = 0; panel < chart.panels.size(); ++panel) {
    canvas drawing;
    const std::string& name = chart.panels[panel];
    const double height =
        draw_panel(drawing, picture.kind, chart, panel, draw_wrapped(drawing, {2, 0}, name, 46, "heading"));
    panels.push_back(
        {name.empty() ? picture.title : picture.title + ": " + name, drawing.elements(), height});
  }
  return panels;
}

std::string file_stem(std::string id) {
  std::replace_if(
      id.begin(), id.end(), [](unsigned char byte) { return std::isalnum(byte) == 0; }, '-');
  return id.empty() || id.front() == '-' ? "chart" + id.substr(0, 80) : id.substr(0, 80);
}

constexpr double svg_margin = 16;

std::string svg_file(std::string_view classes, std::string_view title, point size,
                     const std::string& elements) {
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"{0}\" role=\"img\" width=\"{1}\" height=\"{2:.0f}\" "
      "viewBox=\"0 0 {1} {2:.0f}\">\n<title>{3}</title>\n<style>{4}</style>\n"
      "<rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n<g transform=\"translate({5} "
      "{5})\">\n{6}</g>\n</svg>\n",
      classes, size.x + 2 * svg_margin, size.y + 2 * svg_margin, escape_markup(title), chart_style(),
      svg_margin, elements);
}

std::string svg_element(std::string_view classes, std::string_view title, point size,
                        const std::string& elements) {
  return fmt::format("<svg class=\"{}\" role=\"img\" viewBox=\"0 0 {} {:.0f}\"><title>{}</title>\n{}</svg>\n",
                     classes, size.x, size.y, escape_markup(title), elements);
}

}  // namespace

std::string inline_diagram(const diagram& drawing) {
  canvas sheet;
  const double height = draw_diagram(sheet, drawing, 2);
  return svg_element("chart diagram", drawing.title, {diagram_width, height}, sheet.elements());
}

std::string standalone_svg(const diagram& drawing) {
  canvas sheet;
  const double top = draw_diagram(sheet, drawing, draw_diagram_title(sheet, drawing));
  double height = top + draw_wrapped(sheet, {2, top}, drawing.caption, 48, "small") + 4;
  height +=
      draw_wrapped(sheet, {2, height}, has_marked_boxes({drawing}) ? diagram_key : "", 48, "small quiet");
  return svg_file("chart diagram", drawing.title, {diagram_width, height}, sheet.elements());
}

std::vector<std::string> inline_panels(const chart& picture, const data_table& table) {
  std::vector<std::string> elements;
  for (const drawn_panel& panel : draw_panels(picture, table)) {
    elements.push_back(svg_element("chart", panel.title, {panel_width, panel.height}, panel.elements));
  }
  return elements;
}

std::string chart_key(const chart& picture, const data_table& table) {
  const auto label = [&](const std::string& id) {
    return table.columns.at(table.find_column(id).value()).label;
  };
  if (!picture.note.empty()) {
    return picture.note;
  }
  std::string key = picture.theory.empty() ? "" : fmt::format("Dashes show “{}”. ", label(picture.theory));
  if (!picture.low.empty() && !picture.high.empty()) {
    key += "Whiskers show the range of the measurements.";
  }
  return key;
}

std::string standalone_svg(const chart& picture, const data_table& table) {
  const std::vector<drawn_panel> panels = draw_panels(picture, table);
  const std::size_t columns = panels.size() == 3 ? 3 : std::min<std::size_t>(panels.size(), 2);
  canvas words;
  double top = 8 + draw_wrapped(words, {2, 0}, picture.title, 46 * columns, "heading");
  std::string body;
  for (std::size_t first = 0; first < panels.size(); first += columns) {
    double row_height = 0;
    for (std::size_t index = first; index < std::min(first + columns, panels.size()); ++index) {
      body += fmt::format("<g transform=\"translate({} {:.0f})\">\n{}</g>\n",
                          (panel_width + svg_margin) * static_cast<double>(index - first), top,
                          panels[index].elements);
      row_height = std::max(row_height, panels[index].height);
    }
    top += row_height + 8;
  }
  const double height = top + draw_wrapped(words, {2, top}, chart_key(picture, table), 56 * columns, "quiet");
  const double width = (panel_width + svg_margin) * static_cast<double>(columns) - svg_margin;
  return svg_file("chart", picture.title, {width, height}, words.elements() + body);
}

std::size_t save_charts(const record& result, const std::filesystem::path& folder) {
  make_folder(folder);
  std::set<std::string> taken;
  const auto save = [&](const std::string& stem, const std::string& svg) {
    std::string name = stem;
    for (int number = 2; !taken.insert(name).second; ++number) {
      name = fmt::format("{}-{}", stem, number);
    }
    write_file(folder / (name + ".svg"), svg);
  };
  for (const section& part : result.sections) {
    for (const chart& picture : part.charts) {
      save(file_stem(part.id), standalone_svg(picture, part.table(picture.table)));
    }
    for (std::size_t index = 0; index < part.diagrams.size(); ++index) {
      save(fmt::format("{}-{:03}", file_stem(part.id), index + 1), standalone_svg(part.diagrams[index]));
    }
  }
  std::error_code unreadable;
  return static_cast<std::size_t>(
      std::count_if(std::filesystem::directory_iterator(folder, unreadable),
                    std::filesystem::directory_iterator(), [&](const auto& entry) {
                      return entry.path().extension() == ".svg" && !taken.contains(entry.path().stem());
                    }));
}

}  // namespace hashflood::detail::rendering
