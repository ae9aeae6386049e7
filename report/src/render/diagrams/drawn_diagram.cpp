#include "render/diagrams/drawn_diagram.hpp"

#include <algorithm>
#include <array>

#include <hashflood/detail/text.hpp>

#include "render/diagrams/bands.hpp"

namespace hashflood::detail::rendering {
namespace {

constexpr double box_height = 22;
constexpr double arrow_length = 13;

/// Digits are narrower than the widest letters, and most keys are numbers.
double text_width(const diagram& drawing, std::size_t characters) {
  const auto is_number = [](const diagram_box& box) {
    return box.look == box_look::marker || box.text.find_first_not_of("0123456789") == std::string::npos;
  };
  const bool has_numbers = std::all_of(
      drawing.lines.begin(), drawing.lines.end(),
      [&](const diagram_line& line) { return std::all_of(line.boxes.begin(), line.boxes.end(), is_number); });
  return (has_numbers ? 9 : 10) * static_cast<double>(characters);
}

class diagram_painter {
 public:
  diagram_painter(canvas& sheet, const diagram& drawing)
      : sheet_(sheet),
        shown_(with_short_texts(drawing)),
        colour_(drawing.role ? series_look::of(drawing.role).style() : ""),
        box_width_(text_width(shown_, widest_box(shown_)) + 6) {}

  double paint(double top) {
    top_ = top;
    if (shown_.layout == diagram_layout::columns) {
      paint_columns();
    } else {
      paint_rows();
    }
    return top_;
  }

 private:
  void paint_box(point corner, const diagram_box& box) {
    constexpr std::array<std::string_view, 5> styles{"box ", "box visited ", "box chosen ", "box empty",
                                                     "box marker"};
    const point middle{corner.x + box_width_ / 2, corner.y + 16};
    if (box.look == box_look::skipped) {
      sheet_.line({corner.x - arrow_length, corner.y + box_height / 2},
                  {corner.x + box_width_, corner.y + box_height / 2}, "rule");
    } else if (box.look == box_look::omitted) {
      sheet_.text(middle, "…", "middle quiet");
    } else {
      const bool holds_key = box.look != box_look::empty && box.look != box_look::marker;
      sheet_.box(corner, box_width_, box_height,
                 std::string(styles.at(static_cast<std::size_t>(box.look))) + (holds_key ? colour_ : ""));
      if (!box.text.empty()) {
        sheet_.text(middle, box.text, holds_key ? "middle" : "middle small");
      }
    }
  }

  void paint_stacks(const band& columns) {
    std::size_t height = 1;
    for (const diagram_line& column : columns) {
      height = std::max(height, column.boxes.size());
    }
    const double floor = top_ + box_height * static_cast<double>(height);
    double x = 2;
    bool has_notes = false;
    for (const diagram_line& column : columns) {
      for (std::size_t level = 0; level < column.boxes.size(); ++level) {
        paint_box({x, floor - box_height * static_cast<double>(level + 1)}, column.boxes[level]);
      }
      sheet_.line({x, floor}, {x + box_width_, floor}, "rule");
      sheet_.text({x + box_width_ / 2, floor + 15}, column.label, "middle quiet small");
      if (!column.note.empty()) {
        sheet_.text({x + box_width_ / 2, floor + 32}, column.note, "middle strong small");
        has_notes = true;
      }
      x += box_width_;
    }
    top_ = floor + (has_notes ? 42 : 24);
  }

  void paint_columns() {
    constexpr double widest_column = 48;
    const double room = diagram_width - 4;
    const std::vector<band> bands = bands_of(shown_, static_cast<std::size_t>(room / box_width_));
    const auto count = static_cast<double>(bands.empty() ? 1 : bands.front().size());
    box_width_ = std::max(box_width_, std::min(room / count, widest_column));
    for (const band& columns : bands) {
      paint_stacks(columns);
    }
    const std::string notes =
        shown_.note_name.empty() ? "" : " numbers, and below them " + shown_.note_name + " numbers";
    sheet_.text({diagram_width / 2, top_ + 8}, shown_.label_name + notes, "middle quiet small");
    top_ += 16;
  }

  void paint_row(const diagram_line& row, double left, double link) {
    if (!row.label.empty()) {
      sheet_.text({left - 4, top_ + 16}, row.label, "end quiet");
    }
    double x = left;
    for (const diagram_box& box : row.boxes) {
      if (link > 0 && box.look != box_look::skipped) {
        sheet_.arrow({x, top_ + box_height / 2}, link);
      }
      paint_box({x + link, top_}, box);
      x += link + box_width_;
    }
    top_ += box_height + 3;
    // A long note breaks after its colon, so that its formula stays whole.
    const auto room = static_cast<std::size_t>((diagram_width - left) / 7.7);
    const std::string_view note = row.note;
    const std::size_t cut = display_width(note) > room ? note.find(':') + 1 : 0;
    for (const std::string_view part : {note.substr(0, cut), trim(note.substr(cut))}) {
      top_ += draw_wrapped(sheet_, {left, top_ - 3}, part, room, "quiet small");
    }
  }

  void paint_rows() {
    const double left = 10 + 9 * static_cast<double>(widest_label(shown_));
    const double link = shown_.layout == diagram_layout::arrays ? 0 : arrow_length;
    sheet_.text({2, top_ + 10}, shown_.lines.empty() ? "empty" : shown_.label_name, "quiet small");
    top_ += 15;
    for (const band& rows :
         bands_of(shown_, static_cast<std::size_t>((diagram_width - 2 - left) / (link + box_width_)))) {
      for (const diagram_line& row : rows) {
        paint_row(row, left, link);
      }
      top_ += 8;
    }
  }

  canvas& sheet_;
  diagram shown_;
  std::string colour_;
  double box_width_;
  double top_ = 0;
};

}  // namespace

double draw_diagram_title(canvas& sheet, const diagram& drawing) {
  if (!drawing.role) {
    return 6 + draw_wrapped(sheet, {2, 0}, drawing.title, 33, "heading");
  }
  const series_look look = series_look::of(drawing.role);
  sheet.marker({7, 10}, look);
  return 6 + draw_wrapped(sheet, {17, 0}, drawing.title, 32, "heading " + look.style());
}

double draw_diagram(canvas& sheet, const diagram& drawing, double top) {
  return diagram_painter(sheet, drawing).paint(top);
}

}  // namespace hashflood::detail::rendering
