#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <hashflood/detail/catalogue.hpp>

#include "analysis/input/json_text.hpp"
#include "analysis/input/readers.hpp"

namespace hashflood::detail::analyzing {
namespace {

/// Picks keys from the parser's events. A value's path is the names of the members around it, with dots
/// between; arrays add nothing to it.
class json_key_picker {
 public:
  /// Without a dump, it only counts. Without a field, it takes all member names and the items of all arrays.
  json_key_picker(json_text& text, key_dump* dump, std::optional<std::string> field)
      : text_(text), dump_(dump), field_(std::move(field)) {
    for (std::string_view rest = field_ ? std::string_view(*field_) : ""; !rest.empty();) {
      const std::string_view name = rest.substr(0, rest.find('.'));
      takes_any_name_.push_back(name == "*");
      rest.remove_prefix(std::min(name.size() + 1, rest.size()));
    }
  }

  /// Reads one document. False if it is broken.
  bool read_document() {
    open_.clear();
    path_.clear();
    return nlohmann::json::sax_parse(json_text::iterator(&text_), json_text::iterator(), this,
                                     nlohmann::json::input_format_t::json, false);
  }

  std::uint64_t events() const { return events_; }
  /// Of the first string that holds a whole list or document; 0 if none does.
  std::size_t line_of_inner_document() const { return line_of_inner_document_; }
  /// How many strings and numbers were not taken, by path.
  const std::map<std::string, std::uint64_t>& unread() const { return unread_; }

  // The parser calls these.
  bool null() { return count_event(); }
  bool boolean(bool /*value*/) { return count_event(); }
  bool binary(nlohmann::json::binary_t& /*value*/) { return count_event(); }
  bool number_integer(std::int64_t value) { return take_value(fmt::format_int(value).str()); }
  bool number_unsigned(std::uint64_t value) { return take_value(fmt::format_int(value).str()); }
  bool number_float(double /*value*/, const std::string& as_written) { return take_value(as_written); }
  bool string(const std::string& value) { return take_value(value); }
  bool start_object(std::size_t /*size*/) { return open(false); }
  bool start_array(std::size_t /*size*/) { return open(true); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  static bool parse_error(std::size_t /*at*/, const std::string& /*token*/, const std::exception& /*error*/) {
    return false;
  }

  bool key(const std::string& name) {
    path_.resize(open_.back().path_size);
    if (!field_ || field_->empty() || path_ == *field_ ||
        (path_.starts_with(*field_) && path_[field_->size()] == '.')) {
      add(name);
    }
    path_ += path_.empty() ? "" : ".";
    if (const std::size_t level = open_.back().objects - 1;
        level < takes_any_name_.size() && takes_any_name_[level]) {
      path_ += '*';
    } else {
      path_ += path_.size() + name.size() <= longest_path ? std::string_view(name) : "…";
    }
    return count_event();
  }

 private:
  static constexpr std::size_t longest_path = 1'000;
  static constexpr std::size_t most_paths = 1'000;

  struct container {
    bool is_array;
    std::size_t path_size;
    std::size_t objects;  ///< This one and those around it.
  };

  bool count_event() {
    ++events_;
    text_.note_value();
    return true;
  }

  void add(std::string_view key) {
    if (dump_ != nullptr) {
      dump_->add(key, text_.line());
    }
  }

  bool take_value(std::string_view value) {
    const bool is_key = field_ ? path_ == *field_ : open_.empty() || open_.back().is_array;
    const bool is_document = (is_key || !field_) && holds_many_items(value);
    if (is_document && line_of_inner_document_ == 0) {
      line_of_inner_document_ = text_.line();
    }
    if (is_key && (!is_document || value.size() <= limits::key_bytes)) {
      add(value);
    } else if (const auto known = unread_.find(path_); known != unread_.end()) {
      ++known->second;
    } else if (unread_.size() < most_paths && path_.size() <= longest_path) {
      unread_[path_] = 1;
    }
    return count_event();
  }

  bool open(bool is_array) {
    if (open_.size() == limits::dump_json_depth) {
      refuse_line(text_.line(),
                  "past the limit of " + with_commas(limits::dump_json_depth) + " levels of JSON");
    }
    open_.push_back(
        {is_array, path_.size(), (open_.empty() ? 0 : open_.back().objects) + (is_array ? 0 : 1)});
    return count_event();
  }

  bool close() {
    path_.resize(open_.back().path_size);
    open_.pop_back();
    return count_event();
  }

  json_text& text_;
  key_dump* dump_;
  std::optional<std::string> field_;
  std::vector<bool> takes_any_name_;
  std::size_t line_of_inner_document_ = 0;
  std::vector<container> open_;
  std::string path_;
  std::map<std::string, std::uint64_t> unread_;
  std::uint64_t events_ = 0;
};

bool starts_a_container(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos && (text[first] == '[' || text[first] == '{');
}

bool is_json_line(std::string_view line) {
  json_text text(line);
  return starts_a_container(line) && json_key_picker(text, nullptr, std::nullopt).read_document() &&
         !text.skip_space();
}

/// Also takes jq's spelling, such as `.users[].name`.
std::string plain_path(std::string field) {
  for (std::size_t at = field.find("[]"); at != std::string::npos; at = field.find("[]")) {
    field.erase(at, 2);
  }
  return field.erase(0, field.find_first_not_of('.'));
}

void read_json_lines(json_text& text, json_key_picker& picker, key_dump::source_file& file) {
  std::uint64_t lines = 0;
  std::uint64_t broken = 0;
  std::size_t first_broken = 0;
  bool may_hide_a_flood = false;
  text.ends_at_line_end = true;
  for (; text.skip_space(); ++lines) {
    if (!picker.read_document() || !text.is_at_line_end()) {
      first_broken = broken++ == 0 ? text.line() : first_broken;
      may_hide_a_flood = text.skip_line() >= fewest_keys || may_hide_a_flood;
    }
  }
  if (broken != 0) {
    (2 * broken < lines && !may_hide_a_flood ? file.notes : file.doubts)
        .push_back(fmt::format("Read only the valid start of {} with broken JSON; the first is line {}.",
                               counted(broken, "line"), first_broken));
  }
}

/// Most frequent first.
std::string list_of_fields(const std::map<std::string, std::uint64_t>& values_by_path) {
  constexpr std::size_t most_listed = 20;
  std::vector<std::pair<std::string, std::uint64_t>> fields(values_by_path.begin(), values_by_path.end());
  std::stable_sort(fields.begin(), fields.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  std::vector<std::string> names;
  for (std::size_t at = 0; at < std::min(fields.size(), most_listed); ++at) {
    names.push_back(quote(fields[at].first.empty() ? "." : fields[at].first));
  }
  return join(names) + (fields.size() > most_listed ? " and more" : "");
}

void remark_on_unread_values(const json_key_picker& picker, std::size_t distinct_keys,
                             key_dump::source_file& file) {
  std::uint64_t most_values = 0;
  for (const auto& [path, values] : picker.unread()) {
    most_values = std::max(most_values, values);
  }
  if (most_values >= fewest_keys || (most_values > 0 && distinct_keys < fewest_keys)) {
    file.doubts.push_back(
        fmt::format("The JSON holds records, whose values were not read. Choose a field with --field: {}. "
                    "For the member names alone, pass --field '.'.",
                    list_of_fields(picker.unread())));
  } else if (most_values > 0) {
    file.notes.emplace_back(
        "The values of members were not read. --field '*' or '*.name' reads them, under any name.");
  }
}

}  // namespace

json_layout json_layout_of(std::string_view head) {
  const std::vector<std::string> lines = first_lines(head);
  const auto json_lines = static_cast<std::size_t>(std::count_if(lines.begin(), lines.end(), is_json_line));
  if (lines.size() > 1 && 2 * json_lines > lines.size()) {
    return json_layout::lines;
  }
  if (!starts_a_container(head)) {
    return json_layout::none;
  }
  // A key or a line of a log may start with a bracket too, but does not go on as JSON for long.
  constexpr std::uint64_t convincing_events = 8;
  json_text text(head.substr(head.find_first_of("[{")));
  json_key_picker picker(text, nullptr, std::nullopt);
  const bool is_whole = picker.read_document();
  const bool is_document =
      lines.size() == 1 || picker.events() >= convincing_events || (is_whole && !text.skip_space());
  return is_document ? json_layout::documents : json_layout::none;
}

void read_json(text_stream& text, json_layout layout, const std::optional<std::string>& field, key_dump& dump,
               key_dump::source_file& file) {
  const std::uint64_t keys_before = dump.keys_read();
  json_text json(text);
  json_key_picker picker(json, &dump, field ? std::optional(plain_path(*field)) : std::nullopt);
  if (layout == json_layout::lines) {
    read_json_lines(json, picker, file);
  }
  while (json.skip_space()) {
    if (!picker.read_document()) {
      file.doubts.push_back(
          fmt::format("The text is not valid JSON from line {} on, so the rest was not read. "
                      "--pattern reads any text.",
                      json.line()));
      break;
    }
  }
  if (picker.line_of_inner_document() != 0) {
    file.doubts.push_back(
        fmt::format("A string in line {} looks like a whole list or document. Take it out, as jq -r does, "
                    "and analyze that.",
                    picker.line_of_inner_document()));
  }
  if (!field) {
    file.notes.emplace_back("Read as JSON: the keys are the member names and the items of arrays.");
    remark_on_unread_values(picker, dump.keys().size() - file.first_key, file);
  } else if (dump.keys_read() == keys_before && layout == json_layout::none) {
    file.doubts.insert(file.doubts.begin(),
                       "--field needs JSON, and this file does not start as a JSON object or array. For a "
                       "log, use --pattern, such as 'user=(\\S+)'.");
  } else if (dump.keys_read() == keys_before && !picker.unread().empty()) {
    file.doubts.push_back(fmt::format("No value has the field {}. The fields are {}.", quote(*field),
                                      list_of_fields(picker.unread())));
  }
}

}  // namespace hashflood::detail::analyzing
