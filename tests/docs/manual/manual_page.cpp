#include "manual_page.hpp"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <span>

#include "support/run_hashflood.hpp"

namespace hashflood::test {
namespace {

/// As GitHub makes it, for headings in ASCII.
std::string anchor_of(const std::string& heading) {
  std::string anchor;
  for (const char byte : heading.substr(heading.find(' ') + 1)) {
    if (std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '-' || byte == '_' || byte == ' ') {
      anchor += byte == ' ' ? '-' : static_cast<char>(std::tolower(byte));
    }
  }
  return anchor;
}

std::vector<std::string> links_in(const std::string& line) {
  std::vector<std::string> links;
  bool is_code = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    is_code = is_code != (line[at] == '`');
    if (!is_code && line.compare(at, 2, "](") == 0) {
      links.push_back(line.substr(at + 2, line.find(')', at) - at - 2));
    }
  }
  return links;
}

std::string without_figures(const std::string& line) {
  std::string text;
  for (const std::string& word : words_of(line)) {
    for (const char byte : word) {
      const bool in_number = text.ends_with('0');
      if (std::isdigit(static_cast<unsigned char>(byte)) != 0) {
        text += in_number ? "" : "0";
      } else if (!in_number || (byte != ',' && byte != '.')) {
        text += byte;
      }
    }
    text += ' ';
  }
  return text;
}

bool line_matches(std::string_view shown, std::string_view actual) {
  const std::size_t gap = shown.find("...");
  if (gap == std::string_view::npos || !actual.starts_with(shown.substr(0, gap))) {
    return shown == actual;
  }
  for (std::size_t rest = gap; rest <= actual.size(); ++rest) {
    if (line_matches(shown.substr(gap + 3), actual.substr(rest))) {
      return true;
    }
  }
  return false;
}

bool lines_match(std::span<const std::string> shown, std::span<const std::string> actual, bool figures_vary) {
  if (shown.empty()) {
    return actual.empty();
  }
  if (shown.front() == "...") {
    for (std::size_t skipped = 0; skipped <= actual.size(); ++skipped) {
      if (lines_match(shown.subspan(1), actual.subspan(skipped), figures_vary)) {
        return true;
      }
    }
    return false;
  }
  return !actual.empty() &&
         (line_matches(shown.front(), actual.front()) ||
          (figures_vary && without_figures(shown.front()) == without_figures(actual.front()))) &&
         lines_match(shown.subspan(1), actual.subspan(1), figures_vary);
}

}  // namespace

manual_page::manual_page(std::filesystem::path file) : path(std::move(file)) {
  std::ifstream text(path);
  std::string directive;
  bool is_in_block = false;
  for (std::string line; std::getline(text, line);) {
    const std::size_t indent = std::min(line.find_first_not_of(' '), line.size());
    if (line.compare(indent, 3, "```") == 0) {
      is_in_block = !is_in_block;
      blocks.insert(blocks.end(), is_in_block ? 1 : 0, {line.substr(indent + 3), directive});
    } else if (is_in_block) {
      blocks.back().lines.push_back(line);
    } else if (line.starts_with('#')) {
      anchors.push_back(anchor_of(line));
    } else {
      const std::vector<std::string> found = links_in(line);
      links.insert(links.end(), found.begin(), found.end());
    }
    directive = line.starts_with("<!-- ") ? line.substr(5, line.find(" -->") - 5) : "";
    if (directive.starts_with("needs: ")) {
      needed_programs = words_of(directive.substr(7));
    }
  }
}

std::vector<shown_command> manual_page::commands() const {
  std::vector<shown_command> found;
  for (const code_block& block : blocks) {
    for (const std::string& line : block.language == "console" ? block.lines : std::vector<std::string>()) {
      if (line.starts_with("$ ") || found.empty()) {
        found.push_back({line.substr(2), {}, block.directive == "figures vary"});
      } else if (std::string& command = found.back().command;
                 command.ends_with('\\') || command.ends_with('|')) {
        command += "\n" + line;
      } else {
        found.back().output.push_back(line);
      }
    }
  }
  return found;
}

std::vector<std::string> manual_page_names() {
  std::vector<std::string> names{"README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(HASHFLOOD_SOURCE "/docs")) {
    if (entry.path().extension() == ".md") {
      names.push_back("docs/" + entry.path().filename().string());
    }
  }
  std::sort(names.begin(), names.end());
  return names;
}

bool output_matches(const shown_command& shown, const std::vector<std::string>& actual) {
  return lines_match(shown.output, actual, shown.figures_vary);
}

}  // namespace hashflood::test
