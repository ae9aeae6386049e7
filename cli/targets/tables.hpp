#pragma once

#include <vector>

#include <hashflood/detail/experiments/table_catalogue.hpp>

namespace hashflood::cli {

/// The library's tables, and then the containers of optional libraries, which only this program links.
const std::vector<detail::table_entry>& all_tables();

/// Each has no `measure` when its library is not installed.
detail::table_entry abseil_table();
detail::table_entry boost_table();
detail::table_entry glib_table();

}  // namespace hashflood::cli
