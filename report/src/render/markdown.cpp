// GitHub's flavour of Markdown, for a pull request or the summary of a CI job.
#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/render/render.hpp>
#include <hashflood/detail/text.hpp>

#include "render/findings.hpp"
#include "render/markup.hpp"

namespace hashflood::detail::rendering {
namespace {

/// Text that makes no markup, link or mention, on one line.
std::string markdown_text(std::string_view raw) {
  const std::string text = printable(trim(raw));
  const std::size_t first_mark = text.find_first_not_of("0123456789");
  std::string escaped;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    const std::string_view rest = std::string_view(text).substr(at + 1);
    const bool could_start_list = at == first_mark &&
                                  std::string_view("-+=.)").find(byte) != std::string_view::npos &&
                                  (at == 0 || rest.empty() || rest.front() == ' ');
    const bool could_start_link =
        (byte == ':' && !rest.empty() && rest.front() != ' ') || (byte == '.' && escaped.ends_with("www"));
    if (std::string_view("<>&").find(byte) != std::string_view::npos) {
      escaped += escape_markup({&byte, 1});
      continue;
    }
    if (could_start_list || could_start_link ||
        std::string_view("\\`*_[]|~#$").find(byte) != std::string_view::npos) {
      escaped += '\\';
    }
    escaped += byte;
    // No escape stops a mention or a reference to an issue, but a space of no width does.
    escaped += byte == '@' || byte == '#' ? "&#8203;" : "";
  }
  return escaped;
}

std::string markdown_paragraph(std::string_view text, std::string_view around = "") {
  return trim(text).empty() ? "" : fmt::format("{0}{1}{0}\n\n", around, markdown_text(text));
}

/// The fence is longer than any inside.
std::string fenced(const std::string& lines) {
  std::size_t longest = 2;
  std::size_t run = 0;
  for (const char byte : lines) {
    run = byte == '`' ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return fmt::format("{0}text\n{1}{2}{0}\n\n", std::string(longest + 1, '`'), printable_lines(lines),
                     lines.ends_with('\n') ? "" : "\n");
}

std::string markdown_table(const data_table& table) {
  std::string text = markdown_paragraph(table.title);
  std::string rule;
  for (std::size_t index = 0; index < table.columns.size(); ++index) {
    text += "| " + markdown_text(table.columns[index].label) + " ";
    rule += is_numeric(table, index) ? "|--:" : "|---";
  }
  text += "|\n" + rule + "|\n";
  for (const std::vector<cell>& row : table.rows) {
    for (const cell& value : row) {
      text += "| " + markdown_text(value.display()) + " ";
    }
    text += "|\n";
  }
  return text + "\n";
}

std::string markdown_body(const record& result, const section& part) {
  std::string text;
  for (const std::string& paragraph : part.paragraphs) {
    text += markdown_paragraph(paragraph);
  }
  for (const fact& known : part.facts) {
    text += fmt::format("- {}: {}\n", markdown_text(known.label), markdown_text(known.value.display()));
  }
  text += part.facts.empty() ? "" : "\n";
  text += markdown_paragraph(diagram_text_key(part.diagrams));
  for (const diagram& drawing : part.diagrams) {
    text += markdown_paragraph(drawing.title, "**") + markdown_paragraph(drawing.caption) +
            fenced(diagram_text(drawing));
  }
  for (const data_table& table : tables_for_text(part)) {
    text += markdown_table(table);
  }
  for (const code_sample& sample : part.code) {
    text += markdown_paragraph(sample.title) + fenced(sample.code);
  }
  for (const std::string& line : passes_and_skips(result, part)) {
    text += markdown_paragraph(line);
  }
  return text;
}

}  // namespace

std::string render_markdown(const record& result) {
  std::string text =
      "## " + markdown_paragraph(result.title) +
      markdown_paragraph(result.verdict.empty() ? "" : "Verdict: " + whole_verdict(result), "**") +
      markdown_paragraph(result.summary);
  for (const finding& problem : problems_of(result)) {
    text += fmt::format("**{}** {}\n\n", markdown_text(problem_word(problem)), markdown_text(problem.name));
    text +=
        lines_of(problem.message).size() > 1 ? fenced(problem.message) : markdown_paragraph(problem.message);
  }
  for (const section& part : result.sections) {
    const std::string body = markdown_body(result, part);
    if (part.folded) {
      text += fmt::format("<details><summary>{}</summary>\n\n{}</details>\n\n",
                          escape_markup(printable(part.title)), body);
    } else {
      text += (result.sections.size() > 1 ? "### " + markdown_paragraph(part.title) : "") + body;
    }
  }
  if (result.part) {
    text += fmt::format("This is shard {}/{}.\n\n", result.part->index, result.part->count);
  }
  if (result.seed) {
    text += fmt::format("Experiment seed: {} (replay with `--seed`)\n\n", result.seed->value());
  }
  text.pop_back();
  return text;
}

}  // namespace hashflood::detail::rendering
