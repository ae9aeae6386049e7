#pragma once

#include <hashflood/detail/record/diagram.hpp>

#include "render/charts/canvas.hpp"

namespace hashflood::detail::rendering {

/// Three fit across a page, and one across a phone, with the keys at their full size.
inline constexpr double diagram_width = 330;

inline constexpr std::string_view diagram_key =
    "Thick border: the key of this step. Dashed border: a key that it was compared with.";

/// Each gives the height that it reached.
double draw_diagram_title(canvas& sheet, const diagram& drawing);
double draw_diagram(canvas& sheet, const diagram& drawing, double top);

}  // namespace hashflood::detail::rendering
