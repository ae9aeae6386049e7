#pragma once

#include <cstddef>

#include <hashflood/keys.hpp>

namespace hashflood::test {

inline constexpr std::size_t ordinary_kinds = 28;

/// Keys as programs really have them. `number` picks the kind, and seeds all that varies within it.
string_keys ordinary_file(std::size_t number, std::size_t count);

}  // namespace hashflood::test
