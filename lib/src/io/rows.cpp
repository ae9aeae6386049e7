#include "io/rows.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

constexpr std::size_t sampled_rows = 100;
constexpr std::string_view common_delimiters = ",;\t";

/// How many of the first rows split into the same number of fields, if that is more than one.
std::size_t evenly_split_rows(std::string_view text, char delimiter) {
  std::map<std::size_t, std::size_t> rows_of_width;
  std::size_t most = 0;
  row_reader reader(text, delimiter);
  try {
    for (std::size_t row = 0; row < sampled_rows && reader.next(); ++row) {
      if (reader.fields().size() > 1) {
        most = std::max(most, ++rows_of_width[reader.fields().size()]);
      }
    }
  } catch (const input_error&) {
    // Quoting breaks under the wrong delimiter. Under the right one, the real reading reports it.
    return most;
  }
  return most;
}

}  // namespace

row_reader::row_reader(std::string_view text, std::optional<char> delimiter)
    : rest_(text),
      delimiter_(delimiter),
      line_end_(text.find('\n') == std::string_view::npos ? '\r' : '\n') {}

row_reader::row_reader(text_stream& stream, std::optional<char> delimiter, std::size_t longest_row,
                       std::function<void()> before_waiting)
    : stream_(&stream),
      longest_row_(longest_row),
      before_waiting_(std::move(before_waiting)),
      delimiter_(delimiter),
      line_end_('\r') {
  for (std::size_t seen = 0;; stream.read_more()) {
    if (stream.text().find('\n', seen) != std::string_view::npos) {
      line_end_ = '\n';
    }
    seen = stream.text().size();
    if (line_end_ == '\n' || stream.has_ended() || seen > longest_row) {
      break;
    }
  }
  rest_ = stream.text().substr(0, 0);
}

void row_reader::refuse_long_row() const {
  refuse_line(row_line_, fmt::format("past the limit of {} bytes per line", with_commas(longest_row_)));
}

void row_reader::take_more_lines() {
  stream_->consume(static_cast<std::size_t>(rest_.data() - stream_->text().data()));
  for (std::size_t seen = rest_.size();
       !stream_->has_ended() && stream_->text().find(line_end_, seen) == std::string_view::npos;) {
    seen = stream_->text().size();
    if (seen - rest_.size() > longest_row_ + 1) {
      refuse_long_row();
    }
    before_waiting_();
    stream_->read_more();
  }
  has_all_text_ = stream_->has_ended();
  rest_ = has_all_text_ ? stream_->text() : stream_->text().substr(0, stream_->text().rfind(line_end_) + 1);
}

bool row_reader::next() {
  while (!rest_.empty() || has_more_text()) {
    const std::size_t blank_lines = std::min(rest_.find_first_not_of(line_end_), rest_.size());
    rest_.remove_prefix(blank_lines);
    line_ += blank_lines;
    row_line_ = line_;
    if (const std::string_view start = rest_; start.empty() || !read_row()) {
      rest_ = start;
      line_ = row_line_;
      if (has_more_text()) {
        take_more_lines();
      }
    } else if (std::any_of(fields_.begin(), fields_.end(),
                           [](const std::string& field) { return !field.empty(); })) {
      return true;
    }
  }
  return false;
}

/// False if a quoted field goes on in text that has not been read yet.
bool row_reader::read_row() {
  rest_at_row_start_ = rest_.size();
  std::size_t count = 0;
  for (bool more = true; more;) {
    fields_.resize(std::max(fields_.size(), ++count));
    if (!read_field(fields_[count - 1])) {
      return false;
    }
    if (rest_at_row_start_ - rest_.size() > longest_row_) {
      refuse_long_row();
    }
    more = !at_line_end();
    rest_.remove_prefix(std::min<std::size_t>(rest_.starts_with("\r\n") ? 2 : 1, rest_.size()));
  }
  fields_.resize(count);
  ++line_;
  return true;
}

bool row_reader::at_line_end() const {
  return rest_.empty() || rest_.front() == line_end_ || rest_.starts_with("\r\n") || rest_ == "\r";
}

bool row_reader::read_field(std::string& field) {
  if (const quoting found = delimiter_ && rest_.starts_with('"') ? read_quoted(field) : quoting::none;
      found != quoting::none) {
    return found == quoting::enclosed;
  }
  const char delimiter = delimiter_.value_or(line_end_);
  const auto* end = std::find_if(rest_.begin(), rest_.end(),
                                 [&](char byte) { return byte == line_end_ || byte == delimiter; });
  auto length = static_cast<std::size_t>(end - rest_.begin());
  if (length > 0 && rest_[length - 1] == '\r' && (end == rest_.end() || *end == '\n')) {
    --length;
  }
  field.assign(rest_.substr(0, length));
  rest_.remove_prefix(length);
  return true;
}

/// Many programs write TSV with no quoting at all, so there a quote that encloses no field is plain text.
row_reader::quoting row_reader::read_quoted(std::string& field) {
  const std::string_view start = rest_;
  field.clear();
  bool closed = true;
  for (bool doubled = true; doubled;) {
    const std::size_t close = rest_.find('"', 1);
    closed = close != std::string_view::npos;
    if (!closed) {
      break;
    }
    field.append(rest_.substr(1, close - 1));
    rest_.remove_prefix(close + 1);
    doubled = rest_.starts_with('"');
    field.append(doubled ? 1 : 0, '"');
  }
  if (!closed && has_more_text() && rest_at_row_start_ <= longest_row_) {
    return quoting::unfinished;
  }
  const auto breaks = static_cast<std::size_t>(std::count(field.begin(), field.end(), line_end_));
  if (closed && (at_line_end() || rest_.front() == delimiter_)) {
    line_ += breaks;
    return quoting::enclosed;
  }
  if (delimiter_ == '\t') {
    rest_ = start;
    return quoting::none;
  }
  if (!closed) {
    refuse_line(row_line_,
                has_more_text()
                    ? fmt::format("a quote is opened and not closed within the limit of {} bytes per row",
                                  with_commas(longest_row_))
                    : "a quote is opened and never closed");
  }
  refuse_line(line_ + breaks, "text follows the closing quote of " + quote(field));
}

std::optional<char> apparent_delimiter(std::string_view text) {
  std::size_t rows = 0;
  for (row_reader lines(text, std::nullopt); rows < sampled_rows && lines.next();) {
    ++rows;
  }
  for (const char candidate : common_delimiters) {
    // A title line or two may stand above a table.
    if (const std::size_t even = evenly_split_rows(text, candidate); even >= 5 && even + 2 >= rows) {
      return candidate;
    }
  }
  return std::nullopt;
}

char detect_delimiter(std::string_view text) {
  char best = ',';
  std::optional<char> rival;
  std::size_t best_rows = 0;
  for (const char candidate : common_delimiters) {
    const std::size_t rows = evenly_split_rows(text, candidate);
    if (rows > best_rows) {
      best = candidate;
      best_rows = rows;
      rival.reset();
    } else if (rows == best_rows && rows > 0) {
      rival = candidate;
    }
  }
  if (rival) {
    refuse_line(1, fmt::format("both {} and {} could separate the columns; choose with --delimiter",
                               quote({&best, 1}), quote({&*rival, 1})));
  }
  return best;
}

}  // namespace hashflood::detail
