#include <algorithm>
#include <sstream>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

#include "command.hpp"

namespace hashflood::cli {
namespace {

std::uint64_t number_within(std::string_view name, std::string_view text, std::uint64_t least,
                            std::uint64_t most) {
  const std::optional<uint128> value = detail::parse_unsigned(text);
  if (!value || *value < least || *value > most) {
    throw input_error(fmt::format("{} must be a whole number from {} to {}, not {}", name, least, most,
                                  detail::quote(text)));
  }
  return static_cast<std::uint64_t>(*value);
}

}  // namespace

std::optional<std::string> arguments::text(std::string_view name) const {
  const auto found = options.find(name);
  return found == options.end() ? std::nullopt : std::optional(found->second);
}

std::string arguments::required_text(std::string_view name) const {
  if (!has(name)) {
    throw input_error(fmt::format("{} is required", name));
  }
  return *text(name);
}

std::optional<std::uint64_t> arguments::number(std::string_view name, std::uint64_t least,
                                               std::uint64_t most) const {
  return has(name) ? std::optional(number_within(name, *text(name), least, most)) : std::nullopt;
}

std::optional<unsigned> arguments::small_number(std::string_view name, unsigned least, unsigned most) const {
  return has(name) ? std::optional(static_cast<unsigned>(*number(name, least, most))) : std::nullopt;
}

std::vector<std::uint64_t> arguments::numbers(std::string_view name, std::uint64_t least,
                                              std::uint64_t most) const {
  std::string list = text(name).value_or("");
  std::replace(list.begin(), list.end(), ',', ' ');
  std::istringstream words(list);
  std::vector<std::uint64_t> values;
  for (std::string word; words >> word;) {
    values.push_back(number_within(name, word, least, most));
  }
  if (has(name) && values.empty()) {
    throw input_error(fmt::format("{} needs at least one number", name));
  }
  return values;
}

std::vector<std::string> arguments::names(std::string_view name) const {
  std::istringstream list(has(name) ? *text(name) + "," : "");
  std::vector<std::string> found;
  for (std::string word; std::getline(list, word, ',');) {
    found.push_back(word);
  }
  return found;
}

std::optional<double> arguments::real(std::string_view name, double least, double most) const {
  const std::optional<std::string> word = text(name);
  if (!word) {
    return std::nullopt;
  }
  const std::optional<double> value = detail::parse_real(*word);
  const bool in_range = value && *value >= least && *value <= most;
  if (!in_range) {
    throw input_error(
        fmt::format("{} must be a number from {} to {}, not {}", name, least, most, detail::quote(*word)));
  }
  return value;
}

std::optional<std::string> arguments::choice(std::string_view name,
                                             const std::vector<std::string>& valid) const {
  std::optional<std::string> word = text(name);
  if (word && std::find(valid.begin(), valid.end(), *word) == valid.end()) {
    throw input_error(
        fmt::format("unknown {} {}; valid names: {}", name, detail::quote(*word), detail::join(valid)));
  }
  return word;
}

std::vector<option> operator+(std::vector<option> first, const std::vector<option>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace hashflood::cli
