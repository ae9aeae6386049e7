#pragma once

#include <cstdint>
#include <optional>

#include <hashflood/detail/check/key_schema.hpp>

namespace hashflood::detail {

/// Each keeps one kind of structure in a set of keys, and destroys the others.
enum class key_change : std::uint8_t {
  addition,       ///< Of one number to all keys. It keeps their differences.
  exclusive_or,   ///< Of one value into all keys. It keeps their differences over GF(2).
  other_letters,  ///< One for one. It keeps which bytes are equal.
};

/// Nothing if the change does not suit these keys, or the rules leave no room for it.
std::optional<key_list> changed_keys(const key_schema& schema, const key_list& keys, key_change change,
                                     experiment_seed seed);

}  // namespace hashflood::detail
