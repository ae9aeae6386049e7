#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/io/text_stream.hpp>

namespace hashflood::detail {

/// Splits text into rows: of fields with RFC 4180 quoting, or without a delimiter, of one whole line.
class row_reader {
 public:
  row_reader(std::string_view text, std::optional<char> delimiter);
  /// Holds one row at a time, of at most `longest_row` bytes. Calls `before_waiting` whenever it needs more
  /// text.
  row_reader(text_stream& stream, std::optional<char> delimiter, std::size_t longest_row,
             std::function<void()> before_waiting);

  /// Moves to the next row that holds anything. Throws `content_error` for broken quoting.
  bool next();

  /// For a table of one column, where only quoting is left.
  void stop_splitting() { delimiter_ = line_end_; }

  const std::vector<std::string>& fields() const { return fields_; }
  /// The line, from 1, on which the row starts.
  std::size_t line() const { return row_line_; }

 private:
  enum class quoting { enclosed, none, unfinished };

  bool read_row();
  bool read_field(std::string& field);
  quoting read_quoted(std::string& field);
  bool at_line_end() const;
  bool has_more_text() const { return stream_ != nullptr && !has_all_text_; }
  void take_more_lines();
  [[noreturn]] void refuse_long_row() const;

  text_stream* stream_ = nullptr;
  std::size_t longest_row_ = std::string_view::npos;
  std::function<void()> before_waiting_;
  bool has_all_text_ = false;
  /// Ends with a whole line.
  std::string_view rest_;
  std::size_t rest_at_row_start_ = 0;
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

}  // namespace hashflood::detail
