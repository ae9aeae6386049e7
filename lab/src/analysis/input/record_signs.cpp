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

/// As in indented JSON: `"name": 1,` or `"item",`.
bool is_part_of_json(std::string_view line) {
  line = trim(line);
  return line.starts_with('"') && (line.ends_with("\",") || line.find("\":") != std::string_view::npos);
}

bool is_markup(std::string_view line) { return trim(line).starts_with('<') && trim(line).ends_with('>'); }

/// Names, addresses and dates have spaces too, but none of these marks, and a date alone is short.
bool is_structured(std::string_view line) {
  constexpr std::size_t longest_date = 40;
  const std::size_t colon = line.find(':');
  const bool has_time = colon != std::string_view::npos && colon > 0 &&
                        std::isdigit(static_cast<unsigned char>(line[colon - 1])) != 0;
  return has_several_words(line) &&
         (line.find_first_of("[|{") != std::string_view::npos || line.starts_with("  ") ||
          line.starts_with("- ") || line.find(": ") != std::string_view::npos ||
          (has_time && line.size() > longest_date));
}

/// A pattern for the value of `name=`, as the lines write it.
std::string pattern_for(const std::string& name, std::string_view head, bool has_spaces) {
  if (head.find(name + "=\"") != std::string_view::npos) {
    return name + "=\"([^\"]*)\"";
  }
  return name + (has_spaces ? "=(\\S+)" : "=([^&]+)");
}

/// The names of `name=value` that most lines have. Those with more different values come first, since a flood
/// has many.
std::vector<std::string> common_names(const sampled_lines& lines) {
  const auto is_of_name = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || byte == '_' || byte == '-';
  };
  std::map<std::string_view, std::size_t> lines_with;
  std::map<std::string_view, std::set<std::string_view>> values_of;
  for (const std::string_view line : lines) {
    std::set<std::string_view> names;
    for (std::size_t start = 0, at = 0; at < line.size(); ++at) {
      const bool follows_a_gap =
          start > 0 && std::string_view(" \t&?").find(line[start - 1]) != std::string_view::npos;
      if (line[at] == '=' && at > start && (follows_a_gap || (start == 0 && has_several_words(line)))) {
        names.insert(line.substr(start, at - start));
        values_of[line.substr(start, at - start)].insert(
            line.substr(at, line.find_first_of(" \t&", at) - at));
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
  std::stable_sort(common.begin(), common.end(), [&](const std::string& a, const std::string& b) {
    return values_of[a].size() > values_of[b].size();
  });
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
  if (most_lines(lines, is_part_of_json)) {
    return record_signs{
        "The lines look like JSON, but the file does not start as valid JSON. Remove what comes before it, "
        "or "
        "take the strings with --pattern '\"([^\"]*)\"'.",
        true};
  }
  if (most_lines(lines, is_markup)) {
    return record_signs{"The lines look like XML. " + advice_for_document(head), true};
  }
  if (const std::vector<std::string> names = common_names(lines);
      !names.empty() && !holds_many_items(lines.front())) {
    const bool is_log = most_lines(lines, has_several_words);
    return record_signs{
        fmt::format("The lines have fields: {}. Choose one with --pattern, such as '{}', or pass "
                    "--pattern '.+' if each whole line is a key.",
                    join(names), pattern_for(names.front(), head, is_log)),
        is_log};
  }
  if (std::optional<record_signs> table = signs_of_a_table(head)) {
    return table;
  }
  if (most_lines(lines, is_quoted_text)) {
    return record_signs{
        "The quotes around each line were read as part of its key. For JSON strings, pass --field '.'."};
  }
  if (most_lines(lines, is_structured)) {
    return record_signs{
        "The lines have fields, as in a log. Choose one with --pattern, such as 'GET (\\S+)', or pass "
        "--pattern '.+' if each whole line is a key.",
        true};
  }
  if (most_lines(lines, has_several_words)) {
    return record_signs{
        "Each whole line was read as a key. If the lines have fields between their spaces, choose one with "
        "--pattern."};
  }
  return std::nullopt;
}

std::string advice_for_document(std::string_view text) {
  if (trim(text).starts_with('<')) {
    return "Take attributes with --pattern '\"([^\"]*)\"', elements with '<([^/ >]+)', or text with "
           "'>([^<]+)<'.";
  }
  return std::count(text.begin(), text.end(), '&') >= static_cast<std::ptrdiff_t>(fewest_keys)
             ? "Take the names of a form with --pattern '([^&=]+)='."
             : "Take its strings with --pattern '\"([^\"]*)\"', or its items with '[^,]+'.";
}

bool holds_many_items(std::string_view line) {
  constexpr std::size_t many = 2 * fewest_keys;
  const auto parts_items = [](char byte) { return byte == ',' || byte == '&' || byte == '<'; };
  return line.size() > 2 * many &&
         static_cast<std::size_t>(std::count_if(line.begin(), line.end(), parts_items)) >= many;
}

}  // namespace hashflood::detail::analyzing
