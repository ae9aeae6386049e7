#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/record/record.hpp>

// Laying text out for a terminal. All of it makes users' text printable.
namespace hashflood::detail::rendering {

inline constexpr std::size_t terminal_width = 80;

/// Breaks text at spaces, for a place `indent` columns in. Lines after the first are indented.
std::string wrap(std::string_view text, std::size_t indent, std::size_t width = terminal_width);

/// Aligned columns under their headings, with numbers to the right, within `terminal_width`.
std::string tabulate(const data_table& table);

/// The tables of the section for a format that has no charts. A bulky one is left out, or cut down to what
/// its bars show, unless the section has nothing but tables.
std::vector<data_table> tables_for_text(const section& part);

/// The lines of the diagram, without its title and caption.
std::string diagram_text(const diagram& drawing);

bool has_marked_boxes(const std::vector<diagram>& diagrams);

/// What the brackets of `diagram_text` mean; empty if these have none.
std::string_view diagram_text_key(const std::vector<diagram>& diagrams);

/// Without their line ends.
std::vector<std::string> lines_of(const std::string& text);

/// At most so many characters. Keys that share a long start or a long end stay different.
std::string cut_in_the_middle(std::string_view text, std::size_t characters);

/// Spaces that bring the text up to `width` columns.
std::string padding_for(std::string_view text, std::size_t width);

/// Whether the column holds a number and no text.
bool is_numeric(const data_table& table, std::size_t column);

}  // namespace hashflood::detail::rendering
