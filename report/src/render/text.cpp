#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/render/render.hpp>
#include <hashflood/detail/text.hpp>

#include "render/findings.hpp"

namespace hashflood::detail::rendering {
namespace {

/// Failures come first. The verdict comes last, where a terminal stops.
class text_writer {
 public:
  text_writer(const record& result, bool colour) : result_(result), colour_(colour) {}

  std::string write() {
    block(styled("1", wrap(result_.title, 0)) + "\n");
    for (const finding& problem : problems_of(result_)) {
      write(problem);
    }
    for (const section& part : result_.sections) {
      write(part);
    }
    std::string run;
    if (result_.part) {
      run += fmt::format("This is shard {}/{}.\n", result_.part->index, result_.part->count);
    }
    if (result_.seed) {
      run += fmt::format("Experiment seed: {} (replay with --seed)\n", result_.seed->value());
    }
    block(run);
    const std::string verdict = styled(colour_of(worst_status(result_)), wrap(whole_verdict(result_), 9));
    block((result_.verdict.empty() ? "" : "Verdict: " + verdict + "\n") + paragraph(result_.summary));
    return text_;
  }

 private:
  std::string_view colour_of(finding_status status) const {
    if (status == finding_status::failed) {
      return "1;31";
    }
    const std::string_view no_fault = is_judged(result_) ? "32" : "1";
    return status == finding_status::passed ? no_fault : "33";
  }

  std::string styled(std::string_view code, const std::string& text) const {
    return colour_ ? fmt::format("\x1B[{}m{}\x1B[0m", code, text) : text;
  }

  static std::string paragraph(const std::string& words) {
    return words.empty() ? "" : wrap(words, 0) + "\n";
  }

  void block(const std::string& lines) { text_ += text_.empty() || lines.empty() ? lines : "\n" + lines; }

  void write(const section& part) {
    if (result_.sections.size() > 1) {
      block(styled("1", "== " + wrap(part.title, 3)) + "\n");
    }
    for (const std::string& words : part.paragraphs) {
      block(paragraph(words));
    }
    write(part.facts);
    block(paragraph(std::string(diagram_text_key(part.diagrams))));
    for (const diagram& drawing : part.diagrams) {
      block(styled("1", wrap(drawing.title, 0)) + "\n" + paragraph(drawing.caption) + diagram_text(drawing));
    }
    for (const data_table& table : tables_for_text(part)) {
      block(paragraph(table.title) + tabulate(table));
    }
    for (const code_sample& sample : part.code) {
      std::string lines = paragraph(sample.title);
      for (const std::string& line : lines_of(sample.code)) {
        lines += "  " + printable(line) + "\n";
      }
      block(lines);
    }
    std::string lines;
    for (const std::string& line : passes_and_skips(result_, part)) {
      lines += paragraph(line);
    }
    block(lines);
  }

  void write(const std::vector<fact>& facts) {
    constexpr std::size_t widest_label = terminal_width / 2;
    std::size_t width = 0;
    for (const fact& known : facts) {
      width = std::max(width, std::min(display_width(printable(known.label)), widest_label));
    }
    std::string lines;
    for (const fact& known : facts) {
      const std::string label = printable(known.label);
      lines +=
          "  " + label + padding_for(label, width) + "  " + wrap(known.value.display(), width + 4) + "\n";
    }
    block(lines);
  }

  void write(const finding& problem) {
    const std::string word = printable(problem_word(problem));
    std::string lines =
        styled(colour_of(problem.status), word) + "  " + wrap(problem.name, display_width(word) + 2) + "\n";
    for (const std::string& line : lines_of(problem.message)) {
      // An aligned line may hold a command to paste.
      lines += "  " + (line.find("  ") == std::string::npos ? wrap(line, 2) : printable(line)) + "\n";
    }
    block(lines);
  }

  const record& result_;
  bool colour_;
  std::string text_;
};

}  // namespace

std::string render_text(const record& result, bool colour) { return text_writer(result, colour).write(); }

}  // namespace hashflood::detail::rendering
