#pragma once

#include <algorithm>
#include <set>
#include <string>

#include <gtest/gtest.h>

#include <hashflood/craft.hpp>
#include <hashflood/error.hpp>

namespace hashflood::test {

inline std::size_t distinct_keys(key_list keys) {
  return std::visit(
      [](auto& list) {
        std::sort(list.begin(), list.end());
        return static_cast<std::size_t>(std::unique(list.begin(), list.end()) - list.begin());
      },
      keys);
}

inline std::size_t distinct_values(const std::vector<std::uint64_t>& values) {
  return std::set(values.begin(), values.end()).size();
}

inline bool meet_rules(const key_list& keys, const key_rules& rules) {
  if (const auto* integers = std::get_if<integer_keys>(&keys)) {
    return std::all_of(integers->begin(), integers->end(),
                       [&](uint128 key) { return key <= detail::wide_mask(rules.key_bits.value_or(128)); });
  }
  const detail::rule_filter filter(rules);
  const auto& strings = std::get<string_keys>(keys);
  return std::all_of(strings.begin(), strings.end(),
                     [&](const std::string& key) { return filter.accepts(key); });
}

/// Exactly `count` distinct keys within the rules, all with one value.
inline testing::AssertionResult is_flood(const key_list& keys, const fixed_hash& hash, std::size_t count,
                                         const key_rules& rules = {}) {
  const std::size_t values = distinct_values(hash_all(hash, keys));
  if (key_count(keys) == count && distinct_keys(keys) == count && values == 1 && meet_rules(keys, rules)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << hash.name() << ": " << key_count(keys) << " keys, "
                                     << distinct_keys(keys) << " distinct, on " << values << " values, "
                                     << (meet_rules(keys, rules) ? "within" : "outside") << " the rules";
}

/// The message with which crafting is refused; empty if it is not.
inline std::string refusal_of(const fixed_hash& hash, const craft_request& request) {
  try {
    craft_keys(hash, request);
  } catch (const input_error& error) {
    return error.what();
  }
  return "";
}

}  // namespace hashflood::test
