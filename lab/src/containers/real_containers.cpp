#include <hashflood/detail/experiments/real_containers.hpp>

namespace hashflood::detail {

const std::vector<table_entry>& all_tables() {
  static const std::vector<table_entry> rows = [] {
    std::vector<table_entry> all = table_catalogue();
    all.insert(all.end(), {abseil_table(), boost_table(), glib_table()});
    return all;
  }();
  return rows;
}

}  // namespace hashflood::detail
