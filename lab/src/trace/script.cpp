#include <algorithm>
#include <array>
#include <cctype>
#include <map>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/detail/trace/script.hpp>

namespace hashflood::detail::tracing {
namespace {

keys_with_lines read_with_lines(byte_source& source, const key_file_options& options,
                                std::vector<std::string>& notes) {
  keys_with_lines all{no_keys(options.kind), {}};
  text_stream text(source, notes);
  stream_key_file(text, options, notes, [&](keys_with_lines& batch) {
    all.lines.insert(all.lines.end(), batch.lines.begin(), batch.lines.end());
    move_keys(batch, all.keys);
  });
  return all;
}

/// Takes the verb, if there is one, off the front of the line.
std::optional<verb> take_verb(std::string& line) {
  constexpr std::array<std::pair<std::string_view, verb>, 5> words{{{"insert", verb::insert},
                                                                    {"find", verb::find},
                                                                    {"search", verb::find},
                                                                    {"erase", verb::erase},
                                                                    {"delete", verb::erase}}};
  const std::size_t end = line.find_first_of(" \t");
  std::string first = line.substr(0, end);
  std::transform(first.begin(), first.end(), first.begin(),
                 [](unsigned char byte) { return std::tolower(byte); });
  for (const auto& [word, action] : words) {
    if (first == word && end != std::string::npos && end + 1 < line.size()) {
      line.erase(0, end + 1);
      return action;
    }
  }
  return std::nullopt;
}

/// Empties a comment. Refuses a word before a number, which the reader of key files might skip as a title.
void review_integer_line(std::string& line, std::size_t number) {
  const std::string_view text = trim(line);
  const std::size_t gap = text.find_first_of(" \t");
  if (text.starts_with('#')) {
    line.clear();
  } else if (gap != std::string_view::npos && std::isalpha(static_cast<unsigned char>(text.front())) != 0 &&
             parse_unsigned(trim(text.substr(gap)))) {
    refuse_line(number, quote(text.substr(0, gap)) + " is not a step; use insert, find or erase");
  }
}

/// Reads the lines, takes their verbs off, and then reads what is left as a key file with the same line
/// numbers.
keys_with_lines read_after_verbs(byte_source& source, const key_file_options& options,
                                 std::map<std::size_t, verb>& verbs, std::vector<std::string>& notes) {
  // A title may stand above the keys.
  constexpr std::size_t most_lines = most_operations + 5;
  std::string rest;
  std::size_t lines_written = 0;
  std::size_t lines_read = 0;
  text_stream text(source, notes);
  std::vector<std::string> repeated_notes;
  stream_key_file(text, {.kind = key_kind::string}, repeated_notes, [&](keys_with_lines& batch) {
    auto& lines = std::get<string_keys>(batch.keys);
    for (std::size_t index = 0; index < lines.size(); ++index) {
      if (++lines_read > most_lines) {
        refuse_line(batch.lines[index],
                    "past the limit of " + counted(most_operations, "key") + " for a trace");
      }
      if (const std::optional<verb> action = take_verb(lines[index])) {
        verbs[batch.lines[index]] = *action;
      } else if (options.kind == key_kind::integer) {
        review_integer_line(lines[index], batch.lines[index]);
      }
      rest += std::string(batch.lines[index] - 1 - lines_written, '\n') + lines[index] + '\n';
      lines_written = batch.lines[index];
    }
  });
  memory_source keys(rest);
  keys_with_lines read = read_with_lines(keys, options, notes);
  for (const auto& [line, action] : verbs) {
    if (std::find(read.lines.begin(), read.lines.end(), line) == read.lines.end()) {
      refuse_line(line, "'" + std::string(name_of(action)) +
                            "' is not followed by a key of the kind that this trace takes");
    }
  }
  return read;
}

std::string picture_name(uint128 key, key_encoding /*spelling*/) { return to_decimal(key); }

/// In quotes, so that no key looks like a marker, and spaces show.
std::string picture_name(const std::string& key, key_encoding spelling) {
  constexpr std::size_t most_characters = 44;
  return rendering::cut_in_the_middle(spelling == key_encoding::hex ? "0x" + to_hex(key) : '"' + key + '"',
                                      most_characters);
}

}  // namespace

std::string_view name_of(verb action) {
  constexpr std::array<std::string_view, 3> names{"insert", "find", "erase"};
  return names.at(static_cast<std::size_t>(action));
}

script read_script(byte_source& source, const key_file_options& options) {
  key_file_options limited = options;
  limited.most_keys = most_operations;
  script read{no_keys(options.kind)};
  std::map<std::size_t, verb> verbs;
  const keys_with_lines found = options.column ? read_with_lines(source, limited, read.notes)
                                               : read_after_verbs(source, limited, verbs, read.notes);
  if (found.lines.empty()) {
    throw content_error("there are no keys; give one per line");
  }
  std::visit(
      [&]<class Key>(const std::vector<Key>& keys) {
        auto& distinct = std::get<std::vector<Key>>(read.keys);
        for (std::size_t index = 0; index < keys.size(); ++index) {
          const auto number = static_cast<std::size_t>(
              std::find(distinct.begin(), distinct.end(), keys[index]) - distinct.begin());
          if (number == distinct.size()) {
            distinct.push_back(keys[index]);
            read.names.push_back(picture_name(keys[index], options.encoding));
          }
          read.steps.push_back({verbs.try_emplace(found.lines[index], verb::insert).first->second, number});
        }
      },
      found.keys);
  return read;
}

}  // namespace hashflood::detail::tracing
