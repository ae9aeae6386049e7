#include <algorithm>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/text.hpp>

#include "render/diagrams/bands.hpp"

namespace hashflood::detail::rendering {
namespace {

std::string without_end_spaces(const std::string& line) {
  return line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
}

/// `width` + 2 columns, with the text to the right and room for a bracket on each side.
std::string box_text(const diagram_box& box, std::size_t width) {
  std::string text = " " + box.text + " ";
  if (box.look == box_look::chosen || box.look == box_look::visited) {
    text = box.look == box_look::chosen ? "[" + box.text + "]" : "(" + box.text + ")";
  } else if (box.look == box_look::empty || box.look == box_look::omitted) {
    text = box.look == box_look::empty ? "· " : "… ";
  } else if (box.look == box_look::marker) {
    text = box.text + " ";
  }
  return padding_for(text, width + 2) + text;
}

std::string row_text(const diagram& drawing, const diagram_line& row, std::size_t label_width,
                     std::size_t width) {
  const bool is_linked = drawing.layout != diagram_layout::arrays;
  const std::string label =
      row.label.empty() || row.label == "…" ? row.label : drawing.label_name + " " + row.label;
  std::string text = "  " + padding_for(label, label_width) + label + " ";
  for (const diagram_box& box : row.boxes) {
    if (box.look == box_look::skipped) {
      for (std::size_t column = 0; column < width + 3; ++column) {
        text += "─";
      }
    } else {
      text += (is_linked ? "→" : "|") + box_text(box, width);
    }
  }
  text += is_linked || row.boxes.empty() ? "" : "|";
  if (display_width(text) + 2 + display_width(row.note) > terminal_width) {
    return without_end_spaces(text) + without_end_spaces(std::string(label_width + 3, ' ') + row.note);
  }
  return without_end_spaces(text + "  " + row.note);
}

std::string columns_text(const diagram& drawing, const band& columns, std::size_t name_width,
                         std::size_t width) {
  const auto across = [&](const std::string& name, const auto& box_of) {
    std::string text = "  " + name + padding_for(name, name_width);
    for (const diagram_line& column : columns) {
      text += box_text(box_of(column), width);
    }
    return without_end_spaces(text);
  };
  std::size_t height = 0;
  bool has_notes = false;
  for (const diagram_line& column : columns) {
    height = std::max(height, column.boxes.size());
    has_notes = has_notes || !column.note.empty();
  }
  std::string text =
      across(drawing.label_name, [](const diagram_line& column) { return diagram_box{column.label}; });
  for (std::size_t level = 0; level < height; ++level) {
    text += across(level == 0 ? "key" : "", [&](const diagram_line& column) {
      return level < column.boxes.size() ? column.boxes[level] : diagram_box();
    });
  }
  return text + (has_notes ? across(drawing.note_name,
                                    [](const diagram_line& column) { return diagram_box{column.note}; })
                           : "");
}

}  // namespace

bool has_marked_boxes(const std::vector<diagram>& diagrams) {
  const auto has_mark = [](const diagram_line& line) {
    return std::any_of(line.boxes.begin(), line.boxes.end(),
                       [](const diagram_box& box) { return box.look == box_look::chosen; });
  };
  return std::any_of(diagrams.begin(), diagrams.end(), [&](const diagram& drawing) {
    return std::any_of(drawing.lines.begin(), drawing.lines.end(), has_mark);
  });
}

std::string_view diagram_text_key(const std::vector<diagram>& diagrams) {
  return has_marked_boxes(diagrams)
             ? "[ ] marks the key of the step, and ( ) each key that it was compared with."
             : "";
}

std::string diagram_text(const diagram& drawing) {
  diagram shown = with_short_texts(drawing);
  const std::size_t width = widest_box(shown);
  std::string text;
  if (shown.layout == diagram_layout::columns) {
    const std::size_t name_width =
        1 + std::max({display_width(shown.label_name), display_width(shown.note_name), std::size_t{3}});
    for (const band& columns : bands_of(shown, (terminal_width - 2 - name_width) / (width + 2))) {
      text += (text.empty() ? "" : "\n") + columns_text(shown, columns, name_width, width);
    }
    return text;
  }
  // A terminal has few lines, so it leaves out the empty buckets.
  std::erase_if(shown.lines, [](const diagram_line& row) { return row.boxes.empty(); });
  const std::size_t label_width = display_width(shown.label_name) + 1 + widest_label(shown);
  for (const band& rows : bands_of(shown, (terminal_width - 4 - label_width) / (width + 3))) {
    text += text.empty() ? "" : "\n";
    for (const diagram_line& row : rows) {
      text += row_text(shown, row, label_width, width);
    }
  }
  return text.empty() ? "  (empty)\n" : text;
}

}  // namespace hashflood::detail::rendering
