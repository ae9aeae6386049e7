#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail::rendering {

/// One `<svg>` element for each panel, for a page that holds `chart_style`.
std::vector<std::string> inline_panels(const chart& picture, const data_table& table);

/// What the dashes and whiskers mean; empty when there are none.
std::string chart_key(const chart& picture, const data_table& table);

/// All the panels as a file of their own.
std::string standalone_svg(const chart& picture, const data_table& table);

/// An `<svg>` element with the diagram alone. The page shows its title and caption.
std::string inline_diagram(const diagram& drawing);

/// The diagram with its title and caption, as a file of their own.
std::string standalone_svg(const diagram& drawing);

/// Writes each chart of the result to FOLDER/SECTION.svg, then SECTION-2.svg and so on. Diagrams go to
/// SECTION-001.svg and so on, which sorts them for a slide show. Gives the number of other SVG files there.
std::size_t save_charts(const record& result, const std::filesystem::path& folder);

}  // namespace hashflood::detail::rendering
