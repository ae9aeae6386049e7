// A table that is too wide gives way in steps, and stops at the first that makes it fit:
//  1. its headings wrap;
//  2. a first column that repeats becomes a heading over each group of rows;
//  3. its widest column of text wraps, or moves to a line of its own;
//  4. each row becomes a list.
#include <algorithm>
#include <numeric>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail::rendering {
namespace {

constexpr std::size_t column_gap = 2;
/// Text that wraps more narrowly is hard to read.
constexpr std::size_t least_wrapped_width = 30;

std::size_t widest_of(const std::vector<std::string>& texts) {
  std::size_t widest = 0;
  for (const std::string& text : texts) {
    widest = std::max(widest, display_width(text));
  }
  return widest;
}

struct text_column {
  std::string label;
  std::vector<std::string> values;
  bool numeric = false;
  std::vector<std::string> heading{};
  std::size_t width = 0;

  /// Words are never split, so the column may stay wider than asked.
  void fit(std::size_t heading_width, std::size_t value_width = std::string::npos / 2) {
    width = 0;
    for (const std::string& value : values) {
      width = std::max(width, widest_of(lines_of(wrap(value, 0, value_width))));
    }
    heading = lines_of(wrap(label, 0, std::max(width, heading_width)));
    width = std::max(width, widest_of(heading));
  }

  std::vector<std::string> lines_in(std::size_t row) const {
    return display_width(values[row]) <= width ? std::vector{values[row]}
                                               : lines_of(wrap(values[row], 0, width));
  }
};

class text_table {
 public:
  explicit text_table(const data_table& table) : rows_(table.rows.size()) {
    for (std::size_t index = 0; index < table.columns.size(); ++index) {
      text_column made{table.columns[index].label, {}, is_numeric(table, index)};
      bool has_values = table.rows.empty();
      for (const std::vector<cell>& row : table.rows) {
        made.values.push_back(printable(row.at(index).display()));
        has_values = has_values || (row[index] != cell() && row[index] != cell(""));
      }
      if (has_values) {
        columns_.emplace_back(std::move(made)).fit(12);
      }
    }
  }

  std::string text() {
    const std::vector<text_column> all = columns_;
    if (is_too_wide()) {
      std::for_each(columns_.begin(), columns_.end(), [](text_column& each) { each.fit(6); });
    }
    if (is_too_wide() && first_column_repeats()) {
      move_out(columns_.begin());
    }
    while (is_too_wide() && narrow_widest_text()) {
    }
    return is_too_wide() ? as_lists(all) : as_columns();
  }

 private:
  std::size_t total_width() const {
    return std::accumulate(
        columns_.begin(), columns_.end(), indent(),
        [](std::size_t sum, const text_column& each) { return sum + column_gap + each.width; });
  }

  std::size_t indent() const { return above_ ? 2 : 0; }
  bool is_too_wide() const { return total_width() > terminal_width; }

  bool first_column_repeats() const {
    std::vector<std::string> groups = columns_.front().values;
    groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
    return !columns_.front().numeric && 2 * groups.size() <= rows_;
  }

  void move_out(std::vector<text_column>::iterator moved) {
    if (moved == columns_.begin() && !above_) {
      above_ = std::move(*moved);
    } else {
      is_last_below_ = moved + 1 == columns_.end();
      below_.push_back(std::move(*moved));
    }
    columns_.erase(moved);
  }

  bool narrow_widest_text() {
    const auto widest = std::max_element(columns_.begin(), columns_.end(), [](const auto& a, const auto& b) {
      return (a.numeric ? 0 : a.width) < (b.numeric ? 0 : b.width);
    });
    if (widest->numeric) {
      return false;
    }
    const std::size_t others = total_width() - widest->width;
    if (others + least_wrapped_width <= terminal_width) {
      widest->fit(0, terminal_width - others);
    }
    if (is_too_wide()) {
      move_out(widest);
    }
    return true;
  }

  /// One row, or the headings. `parts` holds each column's lines.
  std::string side_by_side(const std::vector<std::vector<std::string>>& parts) const {
    std::string text;
    for (std::size_t line = 0;
         std::any_of(parts.begin(), parts.end(), [&](const auto& part) { return line < part.size(); });
         ++line) {
      std::string row(indent(), ' ');
      for (std::size_t index = 0; index < columns_.size(); ++index) {
        const std::string words = line < parts[index].size() ? parts[index][line] : "";
        const std::string padding = padding_for(words, columns_[index].width);
        row.append(column_gap, ' ').append(columns_[index].numeric ? padding + words : words + padding);
      }
      text += row.substr(0, row.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
  }

  std::string headings() const {
    std::size_t height = 0;
    for (const text_column& each : columns_) {
      height = std::max(height, each.heading.size());
    }
    std::vector<std::vector<std::string>> parts;
    for (const text_column& each : columns_) {
      std::vector<std::string>& part = parts.emplace_back(height - each.heading.size());
      part.insert(part.end(), each.heading.begin(), each.heading.end());
    }
    return side_by_side(parts);
  }

  std::string as_columns() const {
    std::string text = headings();
    for (std::size_t row = 0; row < rows_; ++row) {
      if (above_ && (row == 0 || above_->values[row] != above_->values[row - 1])) {
        text += "  " + wrap(above_->values[row], 2) + '\n';
      }
      std::vector<std::vector<std::string>> parts(columns_.size());
      std::transform(columns_.begin(), columns_.end(), parts.begin(),
                     [&](const text_column& each) { return each.lines_in(row); });
      text += side_by_side(parts);
      for (const text_column& each : below_) {
        if (const std::string& value = each.values[row]; !value.empty() && value != cell().display()) {
          text += "      " +
                  wrap(below_.size() == 1 && is_last_below_ ? value : each.label + ": " + value, 6) + '\n';
        }
      }
    }
    return text;
  }

  std::string as_lists(const std::vector<text_column>& all) const {
    std::string text;
    for (std::size_t row = 0; row < rows_; ++row) {
      for (const text_column& each : all) {
        text += (&each == all.data() ? "  " : "    ") + wrap(each.label + ": " + each.values[row], 4) + '\n';
      }
    }
    return text;
  }

  std::size_t rows_;
  std::vector<text_column> columns_;
  std::optional<text_column> above_;
  std::vector<text_column> below_;
  bool is_last_below_ = false;  ///< The last column describes its row, and needs no label.
};

}  // namespace

std::string tabulate(const data_table& table) { return text_table(table).text(); }

}  // namespace hashflood::detail::rendering
