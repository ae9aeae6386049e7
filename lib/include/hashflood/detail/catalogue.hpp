#pragma once

#include <concepts>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {

/// A range of rows, each with a name.
template <class Rows>
concept catalogue = requires(const Rows& rows) {
  { std::begin(rows)->name } -> std::convertible_to<std::string_view>;
};

template <catalogue Rows>
std::vector<std::string> names_in(const Rows& rows) {
  std::vector<std::string> names;
  names.reserve(std::size(rows));
  for (const auto& row : rows) {
    names.emplace_back(row.name);
  }
  return names;
}

inline std::string join(const std::vector<std::string>& words, std::string_view separator = ", ") {
  std::string text;
  for (const std::string& word : words) {
    text.append(&word == words.data() ? "" : separator).append(word);
  }
  return text;
}

/// The row called `name`. Otherwise throws `input_error` with the valid names; `kind` is "hash", "table"…
template <catalogue Rows>
const auto& find_named(const Rows& rows, std::string_view name, std::string_view kind) {
  for (const auto& row : rows) {
    if (row.name == name) {
      return row;
    }
  }
  throw input_error("unknown " + std::string(kind) + " " + quote(name) +
                    "; valid names: " + join(names_in(rows)));
}

}  // namespace hashflood::detail
