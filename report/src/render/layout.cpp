#include <algorithm>
#include <sstream>
#include <vector>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail::rendering {
namespace {

/// Ids that the table does not have are passed over.
data_table with_columns(const data_table& table, const std::vector<std::string>& ids) {
  data_table narrow{table.id, table.title, {}, std::vector<std::vector<cell>>(table.rows.size())};
  for (const std::string& id : ids) {
    if (const std::optional<std::size_t> index = table.find_column(id)) {
      narrow.columns.push_back(table.columns[*index]);
      for (std::size_t row = 0; row < table.rows.size(); ++row) {
        narrow.rows[row].push_back(table.rows[row].at(*index));
      }
    }
  }
  return narrow;
}

}  // namespace

std::vector<std::string> lines_of(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(line);
  }
  return lines;
}

std::string cut_in_the_middle(std::string_view text, std::size_t characters) {
  std::string shown = printable(text);
  std::vector<std::size_t> starts;
  for (std::size_t at = 0; at < shown.size(); ++at) {
    starts.insert(starts.end(), display_width(std::string_view(shown).substr(at, 1)), at);
  }
  if (starts.size() <= characters) {
    return shown;
  }
  const std::size_t front = (characters - 1) / 2;
  return shown.substr(0, starts[front]) + "…" +
         shown.substr(starts[starts.size() - (characters - 1 - front)]);
}

std::string padding_for(std::string_view text, std::size_t width) {
  return std::string(width - std::min(width, display_width(text)), ' ');
}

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

std::vector<data_table> tables_for_text(const section& part) {
  if (part.facts.empty() && part.charts.empty() && part.diagrams.empty()) {
    return part.tables;
  }
  std::vector<data_table> shown;
  for (const data_table& table : part.tables) {
    const auto bars = std::find_if(part.charts.begin(), part.charts.end(), [&](const chart& picture) {
      return picture.table == table.id && picture.kind == chart_kind::bars;
    });
    if (!table.bulky) {
      shown.push_back(table);
    } else if (bars != part.charts.end()) {
      shown.push_back(with_columns(table, {bars->panel, bars->x, bars->series, bars->y}));
    }
  }
  return shown;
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

}  // namespace hashflood::detail::rendering
