#include <algorithm>
#include <sstream>

#include <fmt/format.h>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/render/render.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail::rendering {
namespace {

class text_writer {
 public:
  explicit text_writer(bool colour) : colour_(colour) {}

  std::string write(const record& result) {
    block(styled("1", wrap(result.title, 0)) + "\n");
    for (const section& part : result.sections) {
      write(part, result.sections.size() > 1);
    }
    std::string closing;
    if (!result.verdict.empty()) {
      closing += "Verdict: " + styled(colour_of(worst_status(result)), printable(result.verdict)) + "\n";
    }
    if (!result.summary.empty()) {
      closing += wrap(result.summary, 0) + "\n";
    }
    if (result.part) {
      closing += fmt::format("This is shard {}/{}.\n", result.part->index, result.part->count);
    }
    if (result.seed) {
      closing += fmt::format("Experiment seed: {} (replay with --seed)\n", result.seed->value());
    }
    block(closing);
    return text_;
  }

 private:
  static std::string_view colour_of(finding_status status) {
    if (status == finding_status::failed) {
      return "1;31";
    }
    return status == finding_status::passed ? "32" : "33";
  }

  std::string styled(std::string_view code, const std::string& text) const {
    return colour_ ? fmt::format("\x1B[{}m{}\x1B[0m", code, text) : text;
  }

  void block(const std::string& lines) { text_ += text_.empty() || lines.empty() ? lines : "\n" + lines; }

  void write(const section& part, bool with_title) {
    if (with_title) {
      block(styled("1", "== " + wrap(part.title, 3)) + "\n");
    }
    for (const std::string& paragraph : part.paragraphs) {
      block(wrap(paragraph, 0) + "\n");
    }
    write(part.facts);
    for (const data_table& table : part.tables) {
      if (!table.bulky) {
        block((table.title.empty() ? "" : wrap(table.title, 0) + "\n") + tabulate(table));
      }
    }
    write(part.findings);
  }

  void write(const std::vector<fact>& facts) {
    std::size_t width = 0;
    for (const fact& known : facts) {
      width = std::max(width, display_width(printable(known.label)));
    }
    std::string lines;
    for (const fact& known : facts) {
      const std::string label = printable(known.label);
      lines += "  " + label + std::string(width - display_width(label) + 2, ' ') +
               wrap(known.value.display(), width + 4) + "\n";
    }
    block(lines);
  }

  /// Messages are not wrapped, because they may hold a command to paste.
  void write(const std::vector<finding>& findings) {
    std::string lines;
    for (const finding& tested : findings) {
      lines += "  " + styled(colour_of(tested.status), fmt::format("{:<7}", name_of(tested.status))) + " " +
               printable(tested.name) + "\n";
      std::istringstream message(tested.message);
      for (std::string line; std::getline(message, line);) {
        lines += "          " + printable(line) + "\n";
      }
    }
    block(lines);
  }

  bool colour_;
  std::string text_;
};

}  // namespace

std::string render_text(const record& result, bool colour) { return text_writer(colour).write(result); }

}  // namespace hashflood::detail::rendering
