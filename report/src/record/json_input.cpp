#include "record/json_input.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

/// The length of the JSON string that starts the text, with its quotes.
std::size_t string_length(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != '"') {
    at += text[at] == '\\' ? 2U : 1U;
  }
  return std::min(at + 1, text.size());
}

std::size_t non_number_length(std::string_view text) {
  for (const std::string_view word : {"NaN", "-NaN", "Infinity", "-Infinity"}) {
    if (text.starts_with(word)) {
      return word.size();
    }
  }
  return 0;
}

std::string screened_json(std::string_view text) {
  std::string json;
  int depth = 0;
  while (!text.empty()) {
    const char first = text.front();
    depth += static_cast<int>(first == '[' || first == '{') - static_cast<int>(first == ']' || first == '}');
    if (depth > limits::json_depth) {
      throw input_error(fmt::format("the JSON is nested past the limit of {} levels", limits::json_depth));
    }
    std::size_t length = non_number_length(text);
    if (length > 0) {
      json += "null";
    } else {
      length = first == '"' ? string_length(text) : 1;
      json += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return json;
}

}  // namespace

nlohmann::json parse_json(std::string_view text) {
  if (trim(text).empty()) {
    throw input_error("it is empty, where JSON should be");
  }
  try {
    return nlohmann::json::parse(screened_json(text));
  } catch (const nlohmann::json::exception& error) {
    const std::string_view message = error.what();
    throw input_error("not valid JSON: " + printable(message.substr(message.find(' ') + 1, 200)));
  }
}

void refuse_field(std::string_view name, std::string_view fault) {
  throw input_error(fmt::format("the field {} {}", quote(name), fault));
}

const nlohmann::json& field_of(const nlohmann::json& object, std::string_view name) {
  const auto found = object.find(name);
  if (found == object.end()) {
    refuse_field(name, "is missing");
  }
  return *found;
}

std::string text_field(const nlohmann::json& object, std::string_view name) {
  const nlohmann::json& value = field_of(object, name);
  if (!value.is_string()) {
    refuse_field(name, "must be text");
  }
  return printable_lines(value.get_ref<const std::string&>());
}

std::uint64_t whole_field(const nlohmann::json& object, std::string_view name) {
  const nlohmann::json& value = field_of(object, name);
  if (!value.is_number_unsigned()) {
    refuse_field(name, "must be a whole number");
  }
  return value.get<std::uint64_t>();
}

bool switch_field(const nlohmann::json& object, std::string_view name) {
  if (object.contains(name) && !field_of(object, name).is_boolean()) {
    refuse_field(name, "must be true or false");
  }
  return object.contains(name) && field_of(object, name).get<bool>();
}

const nlohmann::json& list_field(const nlohmann::json& object, std::string_view name,
                                 std::size_t most_items) {
  const nlohmann::json& value = field_of(object, name);
  if (!value.is_array()) {
    refuse_field(name, "must be a list");
  }
  if (value.size() > most_items) {
    refuse_field(name, "is past the limit of " + counted(most_items, "item"));
  }
  return value;
}

}  // namespace hashflood::detail
