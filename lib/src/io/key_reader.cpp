#include <algorithm>
#include <cctype>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/io/input_file.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/limits.hpp>

#include "io/archives.hpp"
#include "io/integer_field.hpp"
#include "io/rows.hpp"

namespace hashflood::detail {
namespace {

constexpr std::size_t most_heading_rows = 5;

bool same_heading(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); });
}

/// String keys are taken as they are, so say what an editor would not show.
void note_hidden_bytes(const string_keys& keys, std::vector<std::string>& notes) {
  const auto note = [&](std::string_view what, bool (*has_it)(const std::string&)) {
    if (const auto first = std::find_if(keys.begin(), keys.end(), has_it); first != keys.end()) {
      const auto count = static_cast<std::size_t>(std::count_if(first, keys.end(), has_it));
      notes.push_back(fmt::format("Kept {} in {}, such as {}.", what, counted(count, "key"), quote(*first)));
    }
  };
  note("leading or trailing spaces",
       [](const std::string& key) { return key.starts_with(' ') || key.ends_with(' '); });
  note("control characters or bytes that are not UTF-8", [](const std::string& key) {
    const bool is_ascii =
        std::all_of(key.begin(), key.end(), [](unsigned char byte) { return byte >= ' ' && byte <= '~'; });
    return !is_ascii && printable(key) != key;
  });
}

row_reader rows_for(std::string_view text, const key_file_options& options) {
  if (!options.column) {
    return {text, std::nullopt};
  }
  // Excel's own way to name the delimiter, on a first line.
  const bool declared = text.starts_with("sep=") && text.find_first_of("\r\n") == 5;
  if (!declared) {
    // Under a lone heading, two delimiters may be equally rare.
    if (!options.delimiter && !parse_unsigned(*options.column) &&
        same_heading(bare_number(text.substr(0, text.find_first_of("\r\n"))), trim(*options.column))) {
      return {text, ','};
    }
    return {text, options.delimiter ? *options.delimiter : detect_delimiter(text)};
  }
  return {text.substr(5), options.delimiter.value_or(text[4])};
}

class key_parser {
 public:
  key_parser(std::string_view text, const key_file_options& options, std::vector<std::string>& notes)
      : options_(options), notes_(notes), rows_(rows_for(text, options)) {}

  key_list parse() {
    choose_column();
    if (options_.kind == key_kind::integer) {
      return parse_integers();
    }
    return parse_strings();
  }

 private:
  void choose_column() {
    const std::optional<uint128> number = options_.column ? parse_unsigned(*options_.column) : 1;
    if (!number) {
      find_heading(trim(*options_.column));
      return;
    }
    if (*number == 0 || *number > limits::line_bytes) {
      throw input_error("--column " + quote(*options_.column) + " is out of range: columns count from 1");
    }
    column_ = static_cast<std::size_t>(*number - 1);
    if (options_.header && rows_.next()) {
      past_headings_ = true;
    } else if (options_.column && options_.kind == key_kind::string) {
      notes_.emplace_back("The first row was read as a key; pass --header if it is a heading.");
    }
  }

  void find_heading(std::string_view name) {
    std::vector<std::string> widest;
    for (std::size_t row = 0; row < most_heading_rows && rows_.next(); ++row) {
      const std::vector<std::string>& fields = rows_.fields();
      const auto matches = [&](const std::string& field) { return same_heading(bare_number(field), name); };
      if (const auto found = std::find_if(fields.begin(), fields.end(), matches); found != fields.end()) {
        if (std::any_of(found + 1, fields.end(), matches)) {
          refuse_line(rows_.line(), "two columns are called " + quote(name) + "; give --column a number");
        }
        column_ = static_cast<std::size_t>(found - fields.begin());
        width_ = fields.size();
        past_headings_ = true;
        if (fields.size() == 1 && !options_.delimiter) {
          rows_.stop_splitting();
        }
        return;
      }
      if (fields.size() > widest.size()) {
        widest = fields;
      }
    }
    throw input_error("no column is called " + quote(name) +
                      (widest.empty() ? ": the file is empty" : "; the headings are " + quote(join(widest))));
  }

  /// The row's key field. A row wider than the first has a stray delimiter, which shifts its columns.
  const std::string& field() {
    const std::vector<std::string>& fields = rows_.fields();
    if (column_ >= fields.size()) {
      refuse_line(rows_.line(), fmt::format("no column {}: the row has {}", column_ + 1, fields.size()));
    }
    width_ = width_.value_or(fields.size());
    const auto filled = [](const std::string& extra) { return !trim(extra).empty(); };
    if (std::any_of(fields.begin() + static_cast<std::ptrdiff_t>(std::min(*width_, fields.size())),
                    fields.end(), filled)) {
      refuse_line(rows_.line(), fmt::format("{} fields where the first row has {}; quote a field that holds "
                                            "the delimiter, and write numbers without grouping",
                                            fields.size(), *width_));
    }
    return fields[column_];
  }

  /// Moves to the next row, unless that would pass the limit on keys.
  bool next_row(std::size_t keys_so_far) {
    while (rows_.next()) {
      if (keys_so_far == limits::keys_in_memory) {
        refuse_line(rows_.line(), "past the limit of " + counted(limits::keys_in_memory, "key"));
      }
      // Spaces alone are a string key, but no integer, no hexadecimal and no row of a table.
      const bool verbatim = options_.kind == key_kind::string && options_.encoding == key_encoding::text;
      const std::vector<std::string>& fields = rows_.fields();
      if (fields.size() > 1 || (verbatim && width_.value_or(1) == 1) || !bare_number(fields[0]).empty()) {
        return true;
      }
    }
    return false;
  }

  bool skip_heading() {
    const std::vector<std::string>& fields = rows_.fields();
    const bool filled = column_ < fields.size() && !bare_number(fields[column_]).empty();
    const std::string_view text = bare_number(fields[filled ? column_ : 0]);
    past_headings_ = past_headings_ || headings_ == most_heading_rows || !looks_like_heading(text);
    if (!past_headings_) {
      ++headings_;
      width_ = filled ? std::optional(fields.size()) : std::nullopt;
      notes_.push_back(fmt::format("Line {} was skipped as a heading: {}.", rows_.line(), quote(text)));
    }
    return !past_headings_;
  }

  integer_keys parse_integers() {
    integer_keys keys;
    std::size_t negatives = 0;
    std::optional<std::string> first_heading_fault;
    while (next_row(keys.size())) {
      if (!past_headings_ && skip_heading()) {
        first_heading_fault = first_heading_fault.value_or(
            fmt::format("line {}: {} is not an integer", rows_.line(), quote(join(rows_.fields()))));
      } else if (const std::string_view number = bare_number(field()); number.empty()) {
        ++empty_fields_;
      } else {
        const auto parsed = parse_integer_field(number, options_.key_bits);
        if (const auto* cause = std::get_if<std::string>(&parsed)) {
          refuse_line(rows_.line(), *cause);
        }
        if (std::get<integer_field>(parsed).negative && !options_.wraps_negatives) {
          refuse_line(rows_.line(),
                      quote(number) + " is negative, and this hash has no word to wrap it into");
        }
        keys.push_back(std::get<integer_field>(parsed).value);
        negatives += std::get<integer_field>(parsed).negative ? 1U : 0U;
      }
    }
    if (keys.empty() && first_heading_fault) {
      throw input_error(*first_heading_fault + "; for words, use a string hash or --keys string");
    }
    if (negatives > 0) {
      notes_.push_back(fmt::format("Read {} as two's complement in {} bits.",
                                   counted(negatives, "negative key"), options_.key_bits));
    }
    note_empty_fields();
    return keys;
  }

  string_keys parse_strings() {
    string_keys keys;
    while (next_row(keys.size())) {
      const std::string& text = field();
      if (text.empty()) {
        ++empty_fields_;
        continue;
      }
      keys.push_back(options_.encoding == key_encoding::hex ? decode_hex(text) : text);
      if (keys.back().size() > limits::key_bytes) {
        refuse_line(rows_.line(), "past the limit of " + with_commas(limits::key_bytes) + " bytes a key");
      }
    }
    note_empty_fields();
    return keys;
  }

  std::string decode_hex(std::string_view text) const {
    std::string_view digits = bare_number(text);
    digits.remove_prefix(digits.starts_with("0x") || digits.starts_with("0X") ? 2 : 0);
    std::optional<std::string> bytes = from_hex(digits);
    if (!bytes) {
      refuse_line(rows_.line(), quote(text) + " is not pairs of hexadecimal digits");
    }
    return std::move(*bytes);
  }

  void note_empty_fields() {
    if (empty_fields_ > 0) {
      notes_.push_back("Skipped " + counted(empty_fields_, "row") + " with nothing in the key column.");
    }
  }

  const key_file_options& options_;
  std::vector<std::string>& notes_;
  row_reader rows_;
  std::size_t column_ = 0;
  std::optional<std::size_t> width_;
  std::size_t headings_ = 0;
  bool past_headings_ = false;
  std::size_t empty_fields_ = 0;
};

}  // namespace

key_file parse_key_file(std::string bytes, const key_file_options& options) {
  if (const std::optional<std::string_view> kind = archive_kind(bytes)) {
    refuse_line(1, fmt::format("this is {}; unpack it, or save it as text or CSV", *kind));
  }
  key_file file;
  const std::string text = decode_text(std::move(bytes), file.notes);
  file.keys = key_parser(text, options, file.notes).parse();
  if (options.kind == key_kind::string && options.encoding == key_encoding::text) {
    note_hidden_bytes(std::get<string_keys>(file.keys), file.notes);
    if (const std::optional<char> delimiter = options.column ? std::nullopt : apparent_delimiter(text)) {
      file.notes.push_back(
          fmt::format("Each whole line was read as a key, though {} splits them all alike. "
                      "If this is a table, pass --column.",
                      quote({&*delimiter, 1})));
    }
  }
  return file;
}

key_file read_key_file(const std::filesystem::path& path, const key_file_options& options) {
  std::string bytes = read_file(path, {limits::key_file_bytes, limits::line_bytes});
  try {
    return parse_key_file(std::move(bytes), options);
  } catch (const input_error& error) {
    throw input_error(input_name(path) + ", " + error.what());
  }
}

}  // namespace hashflood::detail
