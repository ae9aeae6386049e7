#include <hashflood/guarded_map.hpp>

#include "defenses/installed_maps.hpp"

namespace hashflood::bench {

template <>
job guarded_job<std::string>(map_work work, std::size_t size) {
  return map_jobs<guarded_map<std::string, std::uint64_t>>::make(work, size);
}

void register_string_maps() {
  register_map<std::string>({"guarded_map", coverage::all, guarded_job<std::string>});
  register_installed_maps<std::string>();
}

}  // namespace hashflood::bench
