#include <algorithm>
#include <cctype>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/io/input_file.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/limits.hpp>

#include "io/integer_field.hpp"
#include "io/rows.hpp"

namespace hashflood::detail {
namespace {

constexpr std::size_t most_heading_rows = 5;
constexpr std::string_view advice_for_words = "; for keys that are text, use a string hash or --keys string";

bool same_heading(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); });
}

/// String keys are taken as they are, so notes say what an editor would not show.
class hidden_bytes {
 public:
  void look_at(const std::string& key) {
    if (key.starts_with(' ') || key.ends_with(' ')) {
      spaces_.add(key);
    }
    const auto is_plain = [](unsigned char byte) { return byte >= ' ' && byte <= '~'; };
    if (!std::all_of(key.begin(), key.end(), is_plain) && printable(key) != key) {
      controls_.add(key);
    }
  }

  void add_notes(std::vector<std::string>& notes) const {
    spaces_.add_note("leading or trailing spaces", notes);
    controls_.add_note("control characters or bytes that are not UTF-8", notes);
  }

 private:
  struct sightings {
    std::uint64_t count = 0;
    std::string first{};

    void add(const std::string& key) {
      if (count++ == 0) {
        first = key;
      }
    }

    void add_note(std::string_view what, std::vector<std::string>& notes) const {
      if (count != 0) {
        notes.push_back(fmt::format("Kept {} in {}, such as {}.", what, counted(count, "key"), quote(first)));
      }
    }
  };

  sightings spaces_;
  sightings controls_;
};

std::optional<char> take_delimiter(text_stream& stream, const key_file_options& options) {
  if (!options.column) {
    return std::nullopt;
  }
  const std::string_view text = stream.read_ahead(limits::line_bytes);
  // Excel's own way to name the delimiter, on a first line.
  if (text.starts_with("sep=") && text.find_first_of("\r\n") == 5) {
    stream.consume(5);
    return options.delimiter.value_or(text[4]);
  }
  if (options.delimiter) {
    return options.delimiter;
  }
  // Under a lone heading, two delimiters may be equally rare.
  const bool has_lone_heading =
      !parse_unsigned(*options.column) &&
      same_heading(bare_number(text.substr(0, text.find_first_of("\r\n"))), trim(*options.column));
  return has_lone_heading ? ',' : detect_delimiter(text);
}

class key_parser {
 public:
  key_parser(text_stream& text, const key_file_options& options, std::vector<std::string>& notes,
             const std::function<void(keys_with_lines&)>& take)
      : options_(options),
        notes_(notes),
        take_(take),
        batch_{no_keys(options.kind), {}},
        rows_(text, take_delimiter(text, options), limits::line_bytes, [this] { hand_over(); }) {}

  void parse() {
    choose_column();
    options_.kind == key_kind::integer ? parse_integers() : parse_strings();
    if (empty_fields_ > 0) {
      notes_.push_back("Skipped " + counted(empty_fields_, "row") + " with nothing in the key column.");
    }
    hand_over();
  }

 private:
  void hand_over() {
    if (!batch_.lines.empty()) {
      take_(batch_);
      std::visit([](auto& keys) { keys.clear(); }, batch_.keys);
      batch_.lines.clear();
    }
  }

  template <class Key>
  void add(Key key) {
    if (keys_++ == options_.most_keys) {
      refuse_line(rows_.line(), "past the limit of " + counted(options_.most_keys, "key"));
    }
    std::get<std::vector<Key>>(batch_.keys).push_back(std::move(key));
    batch_.lines.push_back(rows_.line());
  }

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
    throw content_error(
        "no column is called " + quote(name) +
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

  bool next_row() {
    while (rows_.next()) {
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

  void parse_integers() {
    while (next_row()) {
      if (!past_headings_ && skip_heading()) {
        first_heading_fault_ = first_heading_fault_.value_or(
            fmt::format("line {}: {} is not an integer", rows_.line(), quote(join(rows_.fields()))));
      } else if (const std::string_view number = bare_number(field()); number.empty()) {
        ++empty_fields_;
      } else {
        add(integer_in(number));
      }
    }
    refuse_if_all_were_words();
    if (negatives_ > 0) {
      notes_.push_back(fmt::format("Read {} as two's complement in {} bits.",
                                   counted(negatives_, "negative key"), options_.key_bits));
    }
  }

  uint128 integer_in(std::string_view number) {
    const auto parsed = parse_integer_field(number, options_.key_bits);
    if (const auto* cause = std::get_if<std::string>(&parsed)) {
      const bool is_text = cause->ends_with("is not an integer");
      if (is_text) {
        refuse_if_all_were_words();
      }
      refuse_line(rows_.line(), *cause + std::string(is_text ? advice_for_words : ""));
    }
    const auto& [value, negative] = std::get<integer_field>(parsed);
    if (negative && !options_.wraps_negatives) {
      refuse_line(rows_.line(), quote(number) + " is negative, and this hash has no word to wrap it into");
    }
    negatives_ += negative ? 1U : 0U;
    return value;
  }

  /// Then the lines that were skipped were no headings.
  void refuse_if_all_were_words() const {
    if (keys_ == 0 && first_heading_fault_) {
      throw content_error(*first_heading_fault_ + std::string(advice_for_words));
    }
  }

  void parse_strings() {
    hidden_bytes hidden;
    while (next_row()) {
      const std::string& text = field();
      if (text.empty()) {
        ++empty_fields_;
        continue;
      }
      const bool is_hex = options_.encoding == key_encoding::hex;
      std::string key = is_hex ? decode_hex(text) : text;
      require_key_size(key.size(), rows_.line());
      if (!is_hex) {
        hidden.look_at(key);
      }
      add(std::move(key));
    }
    hidden.add_notes(notes_);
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

  const key_file_options& options_;
  std::vector<std::string>& notes_;
  const std::function<void(keys_with_lines&)>& take_;
  keys_with_lines batch_;
  row_reader rows_;
  std::size_t column_ = 0;
  std::optional<std::size_t> width_;
  std::size_t headings_ = 0;
  bool past_headings_ = false;
  std::optional<std::string> first_heading_fault_;
  std::uint64_t keys_ = 0;
  std::uint64_t negatives_ = 0;
  std::uint64_t empty_fields_ = 0;
};

}  // namespace

void require_key_size(std::size_t bytes, std::size_t line) {
  if (bytes > limits::key_bytes) {
    refuse_line(line, "past the limit of " + with_commas(limits::key_bytes) + " bytes per key");
  }
}

void stream_key_file(text_stream& text, const key_file_options& options, std::vector<std::string>& notes,
                     const std::function<void(keys_with_lines&)>& take) {
  const bool takes_whole_lines =
      options.kind == key_kind::string && options.encoding == key_encoding::text && !options.column;
  const std::optional<char> delimiter = takes_whole_lines ? apparent_delimiter(text.text()) : std::nullopt;
  key_parser(text, options, notes, take).parse();
  if (delimiter) {
    notes.push_back(
        fmt::format("Each whole line was read as a key, though {} splits them all alike. If this is a table, "
                    "pass --column.",
                    quote({&*delimiter, 1})));
  }
}

void move_keys(keys_with_lines& from, key_list& to) {
  std::visit(
      [&from]<class Keys>(Keys& keys) {
        Keys& more = std::get<Keys>(from.keys);
        keys.insert(keys.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
      },
      to);
}

key_file read_keys(byte_source& source, const key_file_options& options) {
  key_file file{no_keys(options.kind), {}};
  text_stream text(source, file.notes);
  stream_key_file(text, options, file.notes,
                  [&file](keys_with_lines& batch) { move_keys(batch, file.keys); });
  return file;
}

key_file parse_key_file(std::string_view bytes, const key_file_options& options) {
  memory_source source(bytes);
  return read_keys(source, options);
}

key_file read_key_file(const std::filesystem::path& path, const key_file_options& options) {
  file_source file(path, limits::key_file_bytes);
  return naming_input(path, [&] { return read_keys(file, options); });
}

}  // namespace hashflood::detail
