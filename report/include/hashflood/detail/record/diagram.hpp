#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace hashflood::detail {

/// Each has one colour and one shape in every picture.
enum class key_role : std::uint8_t { ordinary, crafted, defended };

enum class box_look : std::uint8_t {
  key,
  visited,  ///< A key that the operation compared.
  chosen,   ///< Where the operation ended.
  empty,
  marker,   ///< A deletion marker.
  skipped,  ///< A node of a skip list that does not reach this level.
  omitted,  ///< Stands for boxes that are not drawn.
};

struct diagram_box {
  std::string text{};
  box_look look = box_look::key;
};

/// One bucket, slot or level.
struct diagram_line {
  std::string label;
  std::vector<diagram_box> boxes{};
  std::string note{};
};

enum class diagram_layout : std::uint8_t {
  chains,   ///< Each line is a row of linked boxes.
  levels,   ///< The same, and all lines have their boxes in the same columns.
  arrays,   ///< Each line is a row of boxes that touch.
  columns,  ///< The lines stand side by side, and their boxes are stacked.
};

/// A drawing of a small table with its keys.
struct diagram {
  diagram_layout layout = diagram_layout::chains;
  std::string title;
  std::string caption{};
  std::string label_name{};  ///< What the labels of the lines are, such as "bucket".
  std::string note_name{};   ///< What their notes are, such as "probe".
  std::optional<key_role> role{};
  std::vector<diagram_line> lines{};
};

}  // namespace hashflood::detail
