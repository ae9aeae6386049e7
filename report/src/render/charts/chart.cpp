#include <algorithm>
#include <cctype>
#include <set>

#include <fmt/format.h>

#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/render/chart.hpp>

#include "render/charts/chart_data.hpp"
#include "render/markup.hpp"

namespace hashflood::detail::rendering {
namespace {

constexpr std::size_t most_chart_rows = 2000;

struct drawn_panel {
  std::string title;
  std::string elements;
  double height;
};

/// Gives the height that the lines take.
double draw_wrapped(canvas& drawing, double top, std::string_view text, std::size_t characters,
                    std::string_view style) {
  double height = 0;
  for (const std::string& line :
       text.empty() ? std::vector<std::string>{} : label_lines(text, characters, 3)) {
    height += 18;
    drawing.text({2, top + height - 3}, line, style);
  }
  return height;
}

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
        draw_panel(drawing, picture.kind, chart, panel, draw_wrapped(drawing, 0, name, 46, "heading"));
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

}  // namespace

std::vector<std::string> inline_panels(const chart& picture, const data_table& table) {
  std::vector<std::string> elements;
  for (const drawn_panel& panel : draw_panels(picture, table)) {
    elements.push_back(fmt::format(
        "<svg class=\"chart\" role=\"img\" viewBox=\"0 0 {} {:.0f}\"><title>{}</title>\n{}</svg>\n",
        panel_width, panel.height, escape_markup(panel.title), panel.elements));
  }
  return elements;
}

std::string chart_key(const chart& picture, const data_table& table) {
  const auto label = [&](const std::string& id) {
    return table.columns.at(table.find_column(id).value()).label;
  };
  std::string key = picture.theory.empty() ? "" : fmt::format("Dashed: “{}”. ", label(picture.theory));
  if (!picture.low.empty() && !picture.high.empty()) {
    key += fmt::format("Whiskers: from “{}” to “{}”.", label(picture.low), label(picture.high));
  }
  return key;
}

std::string standalone_svg(const chart& picture, const data_table& table) {
  constexpr double margin = 16;
  const std::vector<drawn_panel> panels = draw_panels(picture, table);
  const std::size_t columns = panels.size() == 3 ? 3 : std::min<std::size_t>(panels.size(), 2);
  canvas words;
  double top = 8 + draw_wrapped(words, 0, picture.title, 46 * columns, "heading");
  std::string body;
  for (std::size_t first = 0; first < panels.size(); first += columns) {
    double row_height = 0;
    for (std::size_t index = first; index < std::min(first + columns, panels.size()); ++index) {
      body += fmt::format("<g transform=\"translate({} {:.0f})\">\n{}</g>\n",
                          (panel_width + margin) * static_cast<double>(index - first), top,
                          panels[index].elements);
      row_height = std::max(row_height, panels[index].height);
    }
    top += row_height + 8;
  }
  const double height =
      top + draw_wrapped(words, top, chart_key(picture, table), 56 * columns, "quiet") + 2 * margin;
  const double width = (panel_width + margin) * static_cast<double>(columns) + margin;
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" role=\"img\" width=\"{0}\" "
      "height=\"{1:.0f}\" "
      "viewBox=\"0 0 {0} {1:.0f}\">\n<title>{2}</title>\n<style>{3}</style>\n"
      "<rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n<g transform=\"translate({4} "
      "{4})\">\n{5}{6}</g>\n</svg>\n",
      width, height, escape_markup(picture.title), chart_style(), margin, words.elements(), body);
}

void save_charts(const record& result, const std::filesystem::path& folder) {
  make_folder(folder);
  std::set<std::string> taken;
  for (const section& part : result.sections) {
    for (const chart& picture : part.charts) {
      std::string name = file_stem(part.id);
      for (int number = 2; !taken.insert(name).second; ++number) {
        name = fmt::format("{}-{}", file_stem(part.id), number);
      }
      write_file(folder / (name + ".svg"), standalone_svg(picture, part.table(picture.table)));
    }
  }
}

}  // namespace hashflood::detail::rendering
