#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/analysis/key_dump.hpp>

// The readers behind `read_dump`. Each adds keys to the dump, and its remarks to `file`.
namespace hashflood::detail::analyzing {

/// Fewer keys than this cannot show a flood, and a flood has at least as many.
inline constexpr std::size_t fewest_keys = 16;

enum class json_layout { none, documents, lines };

/// `head` is the start of a file.
json_layout json_layout_of(std::string_view head);

void read_json(text_stream& text, json_layout layout, const std::optional<std::string>& field, key_dump& dump,
               key_dump::source_file& file);

void read_matches(text_stream& text, const std::string& pattern, key_dump& dump, key_dump::source_file& file);

/// The first hundred lines of `head` that hold anything.
std::vector<std::string> first_lines(std::string_view head);

struct record_signs {
  std::string advice;
  /// Otherwise each whole line may well be a key.
  bool is_certain = false;
};

/// Whether the lines at the start of a file have fields, and how to choose one.
std::optional<record_signs> signs_of_records(std::string_view head);

/// The patterns that take the keys out of a form, XML or a list.
std::string advice_for_document(std::string_view text);

/// Whether one line has room for a whole flood, as a list or a document has.
bool holds_many_items(std::string_view line);

}  // namespace hashflood::detail::analyzing
