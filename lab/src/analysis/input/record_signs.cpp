#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/text.hpp>

#include "analysis/input/readers.hpp"
#include "io/rows.hpp"

namespace hashflood::detail::analyzing {
namespace {

using sampled_lines = std::vector<std::string>;

bool is_most_of(std::size_t count, const sampled_lines& lines) { return 2 * count > lines.size(); }

bool most_lines(const sampled_lines& lines, bool (*is_such)(std::string_view)) {
  return is_most_of(static_cast<std::size_t>(std::count_if(lines.begin(), lines.end(), is_such)), lines);
}

bool has_several_words(std::string_view line) {
  return trim(line).find_first_of(" \t") != std::string_view::npos;
}

/// As redis-cli prints keys: `12) "key"`.
bool is_numbered(std::string_view line) {
  line = trim(line);
  const std::size_t digits = line.find_first_not_of("0123456789");
  return digits != 0 && digits != std::string_view::npos && line.substr(digits).starts_with(") ");
}

bool is_quoted_text(std::string_view line) {
  return line.size() > 2 && line.front() == '"' && line.back() == '"' &&
         !parse_unsigned(line.substr(1, line.size() - 2));
}

/// The names of `name=value` that most lines have.
std::vector<std::string> common_names(const sampled_lines& lines) {
  const auto is_of_name = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || byte == '_' || byte == '-';
  };
  std::map<std::string_view, std::size_t> lines_with;
  for (const std::string_view line : lines) {
    std::set<std::string_view> names;
    for (std::size_t start = 0, at = 0; at < line.size(); ++at) {
      const bool follows_a_gap =
          start > 0 && std::string_view(" \t&?").find(line[start - 1]) != std::string_view::npos;
      if (line[at] == '=' && at > start && (follows_a_gap || (start == 0 && has_several_words(line)))) {
        names.insert(line.substr(start, at - start));
      }
      start = is_of_name(static_cast<unsigned char>(line[at])) ? start : at + 1;
    }
    for (const std::string_view name : names) {
      ++lines_with[name];
    }
  }
  std::vector<std::string> common;
  for (const auto& [name, count] : lines_with) {
    if (is_most_of(count, lines) && common.size() < 20 && name.size() <= 40) {
      common.emplace_back(name);
    }
  }
  return common;
}

std::optional<record_signs> signs_of_a_table(std::string_view head) {
  const std::optional<char> delimiter = apparent_delimiter(head);
  if (!delimiter) {
    return std::nullopt;
  }
  row_reader rows(head, delimiter);
  rows.next();
  // In prose, such as an address, a space follows the comma.
  const bool is_prose = head.substr(0, 1'000).find(std::string{*delimiter, ' '}) != std::string_view::npos;
  return record_signs{
      fmt::format("The lines have fields; the first row has {}. Choose one with --column, or pass "
                  "--pattern '.+' if each whole line is a key.",
                  quote(join(rows.fields()))),
      !is_prose};
}

}  // namespace

std::vector<std::string> first_lines(std::string_view head) {
  std::vector<std::string> lines;
  for (row_reader rows(head, std::nullopt); lines.size() < 100 && rows.next();) {
    lines.push_back(rows.fields().front());
  }
  return lines;
}

std::optional<record_signs> signs_of_records(std::string_view head) {
  const sampled_lines lines = first_lines(head);
  if (most_lines(lines, is_numbered)) {
    return record_signs{
        "The lines have fields: a number and a key, as redis-cli prints them. Take the key with "
        "--pattern '\"(.*)\"'.",
        true};
  }
  if (const std::vector<std::string> names = common_names(lines); !names.empty()) {
    const bool is_log = most_lines(lines, has_several_words);
    return record_signs{
        fmt::format("The lines have fields: {}. Choose one with --pattern, such as '{}=({}+)', or pass "
                    "--pattern '.+' if each whole line is a key.",
                    join(names), names.front(), is_log ? R"(\S)" : "[^&]"),
        is_log};
  }
  if (std::optional<record_signs> table = signs_of_a_table(head)) {
    return table;
  }
  if (most_lines(lines, is_quoted_text)) {
    return record_signs{
        "The quotes around each line were read as part of its key. For JSON strings, pass --field '.'."};
  }
  if (most_lines(lines, has_several_words)) {
    return record_signs{
        "The lines have fields between spaces, and each whole line was read as a key. If the key is one "
        "field, choose it with --pattern."};
  }
  return std::nullopt;
}

bool holds_many_items(std::string_view line) {
  constexpr std::size_t many = 2 * fewest_keys;
  const auto parts_items = [](char byte) { return byte == ',' || byte == '&' || byte == '<'; };
  return line.size() > 2 * many &&
         static_cast<std::size_t>(std::count_if(line.begin(), line.end(), parts_items)) >= many;
}

}  // namespace hashflood::detail::analyzing
