#include <algorithm>
#include <sstream>
#include <vector>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail::rendering {
namespace {

std::vector<std::string> lines_of(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(line);
  }
  return lines;
}

/// One column's lines: its heading, wrapped to about the width of its values, and then the values.
struct text_column {
  std::vector<std::string> heading;
  std::vector<std::string> values;
  std::size_t width = 0;
  bool numeric = false;

  text_column(const data_table& table, std::size_t index) : numeric(is_numeric(table, index)) {
    for (const std::vector<cell>& row : table.rows) {
      values.push_back(printable(row.at(index).display()));
      width = std::max(width, display_width(values.back()));
    }
    heading = lines_of(wrap(table.columns[index].label, 0, std::max<std::size_t>(width, 10)));
    for (const std::string& line : heading) {
      width = std::max(width, display_width(line));
    }
  }

  std::string padded(const std::string& text) const {
    const std::string padding(width - display_width(text), ' ');
    return "  " + (numeric ? padding + text : text + padding);
  }
};

}  // namespace

std::string wrap(std::string_view text, std::size_t indent, std::size_t width) {
  std::istringstream words(printable(text));
  std::string wrapped;
  std::size_t at = indent;
  for (std::string word; std::getline(words, word, ' ');) {
    const std::size_t length = display_width(word);
    if (at > indent && at + 1 + length > width) {
      wrapped += '\n' + std::string(indent, ' ');
      at = indent;
    } else if (!wrapped.empty()) {
      wrapped += ' ';
      ++at;
    }
    wrapped += word;
    at += length;
  }
  return wrapped;
}

bool is_numeric(const data_table& table, std::size_t column) {
  bool has_number = false;
  for (const std::vector<cell>& row : table.rows) {
    if (std::holds_alternative<std::string>(row.at(column).get())) {
      return false;
    }
    has_number = has_number || row[column].number();
  }
  return has_number;
}

std::string tabulate(const data_table& table) {
  std::vector<text_column> columns;
  std::size_t heading_lines = 0;
  for (std::size_t index = 0; index < table.columns.size(); ++index) {
    heading_lines = std::max(heading_lines, columns.emplace_back(table, index).heading.size());
  }
  for (text_column& column : columns) {
    column.heading.insert(column.heading.begin(), heading_lines - column.heading.size(), "");
  }
  std::string text;
  for (std::size_t line = 0; line < heading_lines + table.rows.size(); ++line) {
    std::string row;
    for (const text_column& column : columns) {
      row += column.padded(line < heading_lines ? column.heading[line] : column.values[line - heading_lines]);
    }
    text += row.substr(0, row.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

}  // namespace hashflood::detail::rendering
