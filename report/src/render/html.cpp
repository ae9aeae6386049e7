#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <hashflood/detail/render/chart.hpp>
#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/render/render.hpp>
#include <hashflood/detail/text.hpp>

#include "render/charts/canvas.hpp"
#include "render/diagrams/drawn_diagram.hpp"
#include "render/findings.hpp"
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
  constexpr std::size_t longest_short_value = 60;
  std::string items;
  bool has_sentences = false;
  for (const fact& known : facts) {
    has_sentences = has_sentences || known.value.display().size() > longest_short_value;
    items += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escape_markup(known.label),
                         escape_markup(known.value.display()));
  }
  return items.empty()
             ? ""
             : fmt::format("<dl{}>\n{}</dl>\n", has_sentences ? R"( class="sentences")" : "", items);
}

std::string html_table(const data_table& table, bool with_caption) {
  // On a phone, a wide table that is not folded becomes one card per row, so that no figure is out of sight.
  const bool has_cards = with_caption && table.columns.size() > 4 && table.rows.size() <= most_printed_rows;
  std::string html =
      html_element("p", with_caption ? table.title : "", R"( class="caption")") +
      fmt::format(R"(<div class="scroll{}" tabindex="0"><table><thead><tr>)", has_cards ? " cards" : "");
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
      const std::string label =
          has_cards ? " data-label=\"" + escape_markup(table.columns[index].label) + '"' : "";
      html += fmt::format("<td{}{}>{}</td>", alignment[index], label, escape_markup(row.at(index).display()));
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

std::string html_diagram(const diagram& drawing) {
  constexpr std::array<std::string_view, 3> shapes{"● ", "▲ ", "■ "};
  const std::string_view shape = drawing.role ? shapes.at(static_cast<std::size_t>(*drawing.role)) : "";
  return fmt::format("<div class=\"{}\"><h3 class=\"{}\">{}{}</h3>\n{}<p>{}</p></div>\n",
                     drawing.layout == diagram_layout::columns ? "standing" : "lying",
                     drawing.role ? series_look::of(drawing.role).style() : "plain", shape,
                     escape_markup(drawing.title), inline_diagram(drawing), escape_markup(drawing.caption));
}

std::string html_diagrams(const std::vector<diagram>& diagrams) {
  std::string html;
  for (const diagram& drawing : diagrams) {
    html += html_diagram(drawing);
  }
  return html.empty() ? ""
                      : html_element("p", has_marked_boxes(diagrams) ? diagram_key : "") +
                            "<div class=\"panels thirds diagrams\">\n" + html + "</div>\n";
}

std::string html_status(finding_status status, std::string_view words) {
  constexpr std::array<std::string_view, 4> signs{"○", "✓", "?", "✗"};
  return fmt::format(R"(<strong class="{}">{} {}</strong>)", name_of(status),
                     signs.at(static_cast<std::size_t>(status)), escape_markup(words));
}

std::string html_findings(const std::vector<finding>& findings) {
  std::string items;
  for (const finding& tested : findings) {
    const bool is_problem = tested.status > finding_status::passed;
    const bool is_aligned = tested.message.find("  ") != std::string::npos;
    items += fmt::format(
        "<li>{} {}{}</li>\n",
        html_status(tested.status, is_problem ? problem_word(tested) : std::string(name_of(tested.status))),
        escape_markup(tested.name), html_element(is_aligned ? "pre" : "div", tested.message));
  }
  return items.empty() ? "" : "<ul class=\"findings\">\n" + items + "</ul>\n";
}

std::string html_passes(const record& result, const section& part) {
  const std::vector<std::string> lines = passes_and_skips(result, part);
  std::string html;
  for (const std::string& line : lines) {
    html += html_element("p", line);
  }
  std::vector<finding> others = part.findings;
  std::erase_if(others, [](const finding& tested) { return tested.status > finding_status::passed; });
  if (!lines.empty() && others.size() > lines.size()) {
    html += "<details class=\"long\"><summary>Each of these tests</summary>\n" + html_findings(others) +
            "</details>\n";
  }
  return html;
}

/// On a wide screen, a lone chart of one panel stands beside the text that explains it.
bool has_chart_beside_text(const section& part) {
  return part.tables.size() == 1 && part.charts.size() == 1 && part.charts[0].panel.empty() &&
         !part.paragraphs.empty();
}

std::string html_section(const record& result, const section& part, std::size_t number) {
  std::string words;
  for (const std::string& paragraph : part.paragraphs) {
    words += html_element("p", paragraph);
  }
  words += html_facts(part.facts);
  std::string data = html_diagrams(part.diagrams);
  for (const data_table& table : part.tables) {
    data += html_data(part, table);
  }
  std::string body = has_chart_beside_text(part)
                         ? "<div class=\"beside\"><div>\n" + words + "</div><div>\n" + data + "</div></div>\n"
                         : words + data;
  for (const code_sample& sample : part.code) {
    body += html_element("p", sample.title) + html_element("pre", sample.code);
  }
  body += html_passes(result, part);
  if (part.folded) {
    return fmt::format("<details class=\"more\" id=\"part-{}\">\n{}{}</details>\n", number,
                       html_element("summary", part.title), body);
  }
  return fmt::format("<section id=\"part-{}\">\n{}{}</section>\n", number, html_element("h2", part.title),
                     body);
}

std::string html_contents(const record& result) {
  constexpr std::size_t least_entries = 8;
  std::string entries;
  std::size_t count = 0;
  for (std::size_t index = 0; index < result.sections.size(); ++index) {
    if (!result.sections[index].folded) {
      ++count;
      entries += fmt::format("<li><a href=\"#part-{}\">{}</a></li>\n", index + 1,
                             escape_markup(result.sections[index].title));
    }
  }
  return count < least_entries
             ? ""
             : "<nav><details><summary>Contents</summary><ol>\n" + entries + "</ol></details></nav>\n";
}

std::string html_sections(const record& result) {
  std::string html;
  bool follows_folded = false;
  for (std::size_t index = 0; index < result.sections.size(); ++index) {
    const section& part = result.sections[index];
    html += part.folded && !follows_folded ? "<h2>More</h2>\n" : "";
    html += html_section(result, part, index + 1);
    follows_folded = part.folded;
  }
  return html;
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
    html += "<p class=\"lead\">Verdict: " +
            (is_judged(result) ? html_status(worst_status(result), whole_verdict(result))
                               : html_element("strong", whole_verdict(result))) +
            "</p>\n";
  }
  return html + html_element("p", result.summary, R"( class="lead")") + "</header>\n<main>\n" +
         html_findings(problems_of(result)) + html_contents(result) + html_sections(result) + "</main>\n" +
         html_footer(result) + "</body>\n</html>\n";
}

}  // namespace hashflood::detail::rendering
