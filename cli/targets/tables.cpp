#include "targets/tables.hpp"

namespace hashflood::cli {

const std::vector<detail::table_entry>& all_tables() {
  static const std::vector<detail::table_entry> rows = [] {
    std::vector<detail::table_entry> all = detail::table_catalogue();
    all.insert(all.end(), {abseil_table(), boost_table(), glib_table()});
    return all;
  }();
  return rows;
}

}  // namespace hashflood::cli
