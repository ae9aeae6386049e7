#include "io/rows.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

/// How many of the first rows split into the same number of fields, if that is more than one.
std::size_t evenly_split_rows(std::string_view text, char delimiter) {
  std::map<std::size_t, std::size_t> rows_of_width;
  std::size_t most = 0;
  row_reader reader(text, delimiter);
  try {
    for (int row = 0; row < 100 && reader.next(); ++row) {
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

void refuse_line(std::size_t line, std::string_view cause) {
  throw input_error(fmt::format("line {}: {}", line, cause));
}

row_reader::row_reader(std::string_view text, std::optional<char> delimiter)
    : rest_(text),
      delimiter_(delimiter),
      line_end_(text.find('\n') == std::string_view::npos ? '\r' : '\n') {}

bool row_reader::next() {
  while (!rest_.empty()) {
    row_line_ = line_;
    std::size_t count = 0;
    for (bool more = true; more;) {
      fields_.resize(std::max(fields_.size(), ++count));
      read_field(fields_[count - 1]);
      more = !at_line_end();
      rest_.remove_prefix(std::min<std::size_t>(rest_.starts_with("\r\n") ? 2 : 1, rest_.size()));
    }
    fields_.resize(count);
    ++line_;
    if (std::any_of(fields_.begin(), fields_.end(),
                    [](const std::string& field) { return !field.empty(); })) {
      return true;
    }
  }
  return false;
}

bool row_reader::at_line_end() const {
  return rest_.empty() || rest_.front() == line_end_ || rest_.starts_with("\r\n") || rest_ == "\r";
}

void row_reader::read_field(std::string& field) {
  if (delimiter_ && rest_.starts_with('"')) {
    read_quoted(field);
    return;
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
}

void row_reader::read_quoted(std::string& field) {
  field.clear();
  for (bool doubled = true; doubled;) {
    const std::size_t close = rest_.find('"', 1);
    if (close == std::string_view::npos) {
      refuse_line(row_line_, "a quote is opened and never closed");
    }
    field.append(rest_.substr(1, close - 1));
    rest_.remove_prefix(close + 1);
    doubled = rest_.starts_with('"');
    field.append(doubled ? 1 : 0, '"');
  }
  line_ += static_cast<std::size_t>(std::count(field.begin(), field.end(), line_end_));
  if (!at_line_end() && rest_.front() != delimiter_) {
    refuse_line(line_, "text follows the closing quote of " + quote(field));
  }
}

char detect_delimiter(std::string_view text) {
  char best = ',';
  std::optional<char> rival;
  std::size_t best_rows = 0;
  for (const char candidate : {',', ';', '\t'}) {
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
