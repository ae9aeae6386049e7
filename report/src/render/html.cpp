#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <hashflood/detail/render/chart.hpp>
#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/render/render.hpp>
#include <hashflood/detail/text.hpp>

#include "render/charts/canvas.hpp"
#include "render/markup.hpp"
#include "render/page_style.hpp"

namespace hashflood::detail::rendering {
namespace {

/// A folded table with more rows is printed only if the reader has opened it.
constexpr std::size_t most_printed_rows = 30;

/// Nothing when there is no text.
std::string html_element(std::string_view tag, std::string_view text, std::string_view attributes = "") {
  return text.empty() ? "" : fmt::format("<{0}{1}>{2}</{0}>\n", tag, attributes, escape_markup(text));
}

std::string html_facts(const std::vector<fact>& facts) {
  std::string items;
  for (const fact& known : facts) {
    items += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escape_markup(known.label),
                         escape_markup(known.value.display()));
  }
  return items.empty() ? "" : "<dl>\n" + items + "</dl>\n";
}

std::string html_table(const data_table& table, bool with_caption) {
  std::string html = R"(<div class="scroll" tabindex="0"><table>)" +
                     html_element("caption", with_caption ? table.title : "") + "<thead><tr>";
  std::vector<std::string_view> alignment;
  for (std::size_t index = 0; index < table.columns.size(); ++index) {
    alignment.emplace_back(is_numeric(table, index) ? R"( class="number")" : "");
    html += fmt::format(R"(<th scope="col"{}>{}</th>)", alignment.back(),
                        escape_markup(table.columns[index].label));
  }
  html += "</tr></thead>\n<tbody>\n";
  for (const std::vector<cell>& row : table.rows) {
    html += "<tr>";
    for (std::size_t index = 0; index < alignment.size(); ++index) {
      html += fmt::format("<td{}>{}</td>", alignment[index], escape_markup(row.at(index).display()));
    }
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string html_figure(const chart& picture, const data_table& table) {
  const std::vector<std::string> panels = inline_panels(picture, table);
  std::string html = "<figure>" + html_element("figcaption", picture.title) +
                     (panels.size() == 3 ? "<div class=\"panels thirds\">\n" : "<div class=\"panels\">\n");
  for (const std::string& panel : panels) {
    html += panel;
  }
  return html + "</div>\n" + html_element("p", chart_key(picture, table), R"( class="key")") + "</figure>\n";
}

/// A table's charts, with the table folded behind them.
std::string html_data(const section& part, const data_table& table) {
  std::string figures;
  for (const chart& picture : part.charts) {
    figures += picture.table == table.id ? html_figure(picture, table) : "";
  }
  if (figures.empty() && !table.bulky) {
    return html_table(table, true);
  }
  return fmt::format("{}<details{}><summary>Data, {}: {}</summary>\n{}</details>\n", figures,
                     table.rows.size() > most_printed_rows ? R"( class="long")" : "",
                     counted(table.rows.size(), "row"), escape_markup(table.title), html_table(table, false));
}

std::string html_status(finding_status status, std::string_view words) {
  constexpr std::array<std::string_view, 4> signs{"○", "✓", "?", "✗"};
  return fmt::format(R"(<strong class="{}">{} {}</strong>)", name_of(status),
                     signs.at(static_cast<std::size_t>(status)), escape_markup(words));
}

std::string html_section(const section& part, std::size_t number) {
  std::string html = fmt::format("<section id=\"part-{}\">\n", number) + html_element("h2", part.title);
  for (const std::string& paragraph : part.paragraphs) {
    html += html_element("p", paragraph);
  }
  html += html_facts(part.facts);
  for (const data_table& table : part.tables) {
    html += html_data(part, table);
  }
  std::string findings;
  for (const finding& tested : part.findings) {
    findings += fmt::format("<li>{} {}{}</li>\n", html_status(tested.status, name_of(tested.status)),
                            escape_markup(tested.name), html_element("div", tested.message));
  }
  return html + (findings.empty() ? "" : "<ul class=\"findings\">\n" + findings + "</ul>\n") + "</section>\n";
}

std::string html_contents(const record& result) {
  if (result.sections.size() < 5) {
    return "";
  }
  std::string html = "<nav><details><summary>Contents</summary><ol>\n";
  for (std::size_t index = 0; index < result.sections.size(); ++index) {
    html += fmt::format("<li><a href=\"#part-{}\">{}</a></li>\n", index + 1,
                        escape_markup(result.sections[index].title));
  }
  return html + "</ol></details></nav>\n";
}

std::string html_footer(const record& result) {
  std::vector<fact> facts = result.environment;
  if (result.seed) {
    facts.push_back({"seed", "Experiment seed", to_decimal(result.seed->value())});
  }
  if (result.part) {
    facts.push_back({"shard", "Shard", fmt::format("{}/{}", result.part->index, result.part->count)});
  }
  return facts.empty() ? "" : "<footer>\n<h2>This run</h2>\n" + html_facts(facts) + "</footer>\n";
}

}  // namespace

std::string render_html(const record& result) {
  std::string html = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      "'unsafe-inline'\">\n"
      "<title>{0}</title>\n<style>{1}{2}</style>\n</head>\n<body>\n<header>\n<h1>{0}</h1>\n",
      escape_markup(result.title), chart_style(), page_style);
  if (!result.verdict.empty()) {
    // Only a finding makes a verdict good or bad news.
    const bool judged = std::any_of(result.sections.begin(), result.sections.end(),
                                    [](const section& part) { return !part.findings.empty(); });
    html += "<p class=\"lead\">Verdict: " +
            (judged ? html_status(worst_status(result), result.verdict)
                    : html_element("strong", result.verdict)) +
            "</p>\n";
  }
  html += html_element("p", result.summary, R"( class="lead")") + "</header>\n" + html_contents(result) +
          "<main>\n";
  for (std::size_t index = 0; index < result.sections.size(); ++index) {
    html += html_section(result.sections[index], index + 1);
  }
  return html + "</main>\n" + html_footer(result) + "</body>\n</html>\n";
}

}  // namespace hashflood::detail::rendering
