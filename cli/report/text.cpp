#include <algorithm>
#include <sstream>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "report/layout.hpp"
#include "report/render.hpp"

namespace hashflood::cli {
namespace {

class text_writer {
 public:
  explicit text_writer(bool colour) : colour_(colour) {}

  std::string write(const detail::record& result) {
    block(styled("1", wrap(result.title, 0)) + "\n");
    for (const detail::section& part : result.sections) {
      write(part, result.sections.size() > 1);
    }
    std::string closing;
    if (!result.verdict.empty()) {
      closing +=
          "Verdict: " + styled(colour_of(worst_status(result)), detail::printable(result.verdict)) + "\n";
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
  static std::string_view colour_of(detail::finding_status status) {
    if (status == detail::finding_status::failed) {
      return "1;31";
    }
    return status == detail::finding_status::passed ? "32" : "33";
  }

  std::string styled(std::string_view code, const std::string& text) const {
    return colour_ ? fmt::format("\x1B[{}m{}\x1B[0m", code, text) : text;
  }

  void block(const std::string& lines) { text_ += text_.empty() || lines.empty() ? lines : "\n" + lines; }

  void write(const detail::section& part, bool with_title) {
    if (with_title) {
      block(styled("1", "== " + wrap(part.title, 3)) + "\n");
    }
    for (const std::string& paragraph : part.paragraphs) {
      block(wrap(paragraph, 0) + "\n");
    }
    write(part.facts);
    for (const detail::data_table& table : part.tables) {
      if (!table.bulky) {
        block((table.title.empty() ? "" : wrap(table.title, 0) + "\n") + tabulate(table));
      }
    }
    write(part.findings);
  }

  void write(const std::vector<detail::fact>& facts) {
    std::size_t width = 0;
    for (const detail::fact& known : facts) {
      width = std::max(width, detail::display_width(detail::printable(known.label)));
    }
    std::string lines;
    for (const detail::fact& known : facts) {
      const std::string label = detail::printable(known.label);
      lines += "  " + label + std::string(width - detail::display_width(label) + 2, ' ') +
               detail::printable(known.value.display()) + "\n";
    }
    block(lines);
  }

  /// Messages are not wrapped, because they may hold a command to paste.
  void write(const std::vector<detail::finding>& findings) {
    std::string lines;
    for (const detail::finding& tested : findings) {
      lines += "  " + styled(colour_of(tested.status), fmt::format("{:<7}", name_of(tested.status))) + " " +
               detail::printable(tested.name) + "\n";
      std::istringstream message(tested.message);
      for (std::string line; std::getline(message, line);) {
        lines += "          " + detail::printable(line) + "\n";
      }
    }
    block(lines);
  }

  bool colour_;
  std::string text_;
};

}  // namespace

std::string render_text(const detail::record& result, bool colour) {
  return text_writer(colour).write(result);
}

}  // namespace hashflood::cli
