#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hashflood::detail {

/// Splits text into rows: of fields with RFC 4180 quoting, or without a delimiter, of one whole line.
class row_reader {
 public:
  row_reader(std::string_view text, std::optional<char> delimiter);

  /// Moves to the next row that holds anything. Throws `input_error` for broken quoting.
  bool next();

  /// For a table of one column, where only quoting is left.
  void stop_splitting() { delimiter_ = line_end_; }

  const std::vector<std::string>& fields() const { return fields_; }
  /// The line, from 1, on which the row starts.
  std::size_t line() const { return row_line_; }

 private:
  void read_field(std::string& field);
  bool read_quoted(std::string& field);
  bool at_line_end() const;

  std::string_view rest_;
  std::optional<char> delimiter_;
  char line_end_;
  std::vector<std::string> fields_;
  std::size_t line_ = 1;
  std::size_t row_line_ = 0;
};

/// The one of comma, semicolon and tab that splits the first rows most evenly. Throws when two do.
char detect_delimiter(std::string_view text);

/// The one of those that splits the first rows into the same number of fields, if there is one.
std::optional<char> apparent_delimiter(std::string_view text);

/// Throws `input_error` as "line N: cause".
[[noreturn]] void refuse_line(std::size_t line, std::string_view cause);

}  // namespace hashflood::detail
