#include "render/diagrams/bands.hpp"

#include <algorithm>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail::rendering {
namespace {

template <std::copyable Item>
std::vector<Item> part_of(const std::vector<Item>& items, std::size_t first, std::size_t count) {
  const auto at = [&](std::size_t index) {
    return items.begin() + static_cast<std::ptrdiff_t>(std::min(index, items.size()));
  };
  return {at(first), at(first + count)};
}

std::vector<band> bands_of_levels(const std::vector<diagram_line>& levels, std::size_t across) {
  std::size_t longest = 1;
  for (const diagram_line& level : levels) {
    longest = std::max(longest, level.boxes.size());
  }
  std::vector<band> bands;
  for (std::size_t first = 0; first < longest; first += across) {
    band& added = bands.emplace_back();
    for (const diagram_line& level : levels) {
      if (first == 0 || first < level.boxes.size()) {
        added.push_back({level.label, part_of(level.boxes, first, across)});
      }
    }
  }
  return bands;
}

band wrapped_rows(const std::vector<diagram_line>& rows, std::size_t across) {
  band wrapped;
  for (const diagram_line& row : rows) {
    for (std::size_t first = 0; first == 0 || first < row.boxes.size(); first += across) {
      wrapped.push_back({first == 0 ? row.label : "", part_of(row.boxes, first, across)});
    }
    wrapped.back().note = row.note;
  }
  return wrapped;
}

}  // namespace

diagram with_short_texts(diagram drawing) {
  const auto shorten = [](std::string& text, std::size_t characters) {
    text = cut_in_the_middle(text, characters);
  };
  shorten(drawing.label_name, 8);
  shorten(drawing.note_name, 8);
  for (diagram_line& line : drawing.lines) {
    shorten(line.label, 8);
    shorten(line.note, drawing.layout == diagram_layout::columns ? 8 : 60);
    for (diagram_box& box : line.boxes) {
      shorten(box.text, 20);
    }
  }
  return drawing;
}

std::size_t widest_box(const diagram& drawing) {
  const bool has_labels_under_boxes = drawing.layout == diagram_layout::columns;
  std::size_t widest = has_labels_under_boxes ? std::max<std::size_t>(widest_label(drawing), 2) : 2;
  for (const diagram_line& line : drawing.lines) {
    widest = std::max(widest, has_labels_under_boxes ? display_width(line.note) : 0);
    for (const diagram_box& box : line.boxes) {
      // A marker is written small, so that it does not change the size of every box.
      widest = std::max(widest, box.look == box_look::marker ? 0 : display_width(box.text));
    }
  }
  return widest;
}

std::size_t widest_label(const diagram& drawing) {
  std::size_t widest = 1;
  for (const diagram_line& line : drawing.lines) {
    widest = std::max(widest, display_width(line.label));
  }
  return widest;
}

std::vector<band> bands_of(const diagram& drawing, std::size_t across) {
  across = std::max<std::size_t>(across, 1);
  if (drawing.layout == diagram_layout::levels) {
    return bands_of_levels(drawing.lines, across);
  }
  if (drawing.layout != diagram_layout::columns) {
    return {wrapped_rows(drawing.lines, across)};
  }
  // Of equal length, so that no slot stands alone on the last one.
  const std::size_t count = std::max<std::size_t>((drawing.lines.size() + across - 1) / across, 1);
  across = (drawing.lines.size() + count - 1) / count;
  std::vector<band> bands;
  for (std::size_t first = 0; first < drawing.lines.size(); first += across) {
    bands.push_back(part_of(drawing.lines, first, across));
  }
  return bands;
}

}  // namespace hashflood::detail::rendering
