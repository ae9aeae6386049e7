#pragma once

#include <vector>

#include <hashflood/detail/experiments/table_catalogue.hpp>

namespace hashflood::detail {

/// The library's tables, and then the containers of optional libraries, which only this program links.
const std::vector<table_entry>& all_tables();

/// Each has no `measure` when its library is not installed.
table_entry abseil_table();
table_entry boost_table();
table_entry glib_table();

}  // namespace hashflood::detail
