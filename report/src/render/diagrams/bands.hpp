#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <hashflood/detail/record/diagram.hpp>

// Fitting a diagram to a width, for both the terminal and SVG.
namespace hashflood::detail::rendering {

/// Lines that are drawn together.
using band = std::vector<diagram_line>;

/// A copy whose texts are printable and short enough for a box.
diagram with_short_texts(diagram drawing);

/// In characters: the longest text that stands in or under a box, and the longest label.
std::size_t widest_box(const diagram& drawing);
std::size_t widest_label(const diagram& drawing);

/// Breaks the diagram so that at most `across` boxes stand side by side. A row that goes on in the next line
/// has no label there.
std::vector<band> bands_of(const diagram& drawing, std::size_t across);

}  // namespace hashflood::detail::rendering
