#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <hashflood/detail/record/record.hpp>

// Laying text out for a terminal. All of it makes users' text printable.
namespace hashflood::detail::rendering {

inline constexpr std::size_t terminal_width = 80;

/// Breaks text at spaces, for a place `indent` columns in. Lines after the first are indented.
std::string wrap(std::string_view text, std::size_t indent, std::size_t width = terminal_width);

/// Aligned columns under their headings, with numbers to the right.
std::string tabulate(const data_table& table);

/// Whether the column holds a number and no text.
bool is_numeric(const data_table& table, std::size_t column);

}  // namespace hashflood::detail::rendering
