#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include <hashflood/uint128.hpp>

namespace hashflood {

enum class key_kind { integer, string };

using integer_keys = std::vector<uint128>;
using string_keys = std::vector<std::string>;  ///< Any bytes, in no particular encoding.
using key_list = std::variant<integer_keys, string_keys>;

inline std::size_t key_count(const key_list& keys) {
  return std::visit([](const auto& list) { return list.size(); }, keys);
}

inline key_kind kind_of(const key_list& keys) {
  return std::holds_alternative<integer_keys>(keys) ? key_kind::integer : key_kind::string;
}

}  // namespace hashflood
