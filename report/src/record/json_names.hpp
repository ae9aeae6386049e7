#pragma once

#include <array>
#include <string_view>

#include <hashflood/detail/record/record.hpp>

// The words that stored records use, shared by the reader and the writer.
namespace hashflood::detail::json_names {

inline constexpr std::string_view format = "hashflood-record";

// In the order of their enumerations.
inline constexpr std::array<std::string_view, 4> column_roles{"key", "count", "time", "info"};
inline constexpr std::array<std::string_view, 4> chart_kinds{"lines", "bars", "buckets", "grid"};
inline constexpr std::array<std::string_view, 4> statuses{"skipped", "passed", "unmeasured", "failed"};
inline constexpr std::array<std::string_view, 3> key_roles{"ordinary", "crafted", "defended"};
inline constexpr std::array<std::string_view, 4> diagram_layouts{"chains", "levels", "arrays", "columns"};
inline constexpr std::array<std::string_view, 7> box_looks{"key",    "visited", "chosen", "empty",
                                                           "marker", "skipped", "omitted"};

struct chart_column {
  const char* name;
  std::string chart::*member;
};

inline constexpr std::array<chart_column, 7> chart_columns{{{"x", &chart::x},
                                                            {"y", &chart::y},
                                                            {"series", &chart::series},
                                                            {"panel", &chart::panel},
                                                            {"theory", &chart::theory},
                                                            {"low", &chart::low},
                                                            {"high", &chart::high}}};

}  // namespace hashflood::detail::json_names
