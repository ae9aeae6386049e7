#include <hashflood/guarded_map.hpp>

#include "defenses/installed_maps.hpp"

namespace hashflood::bench {

template <>
job guarded_job<std::uint64_t>(map_work work, std::size_t size) {
  return map_jobs<guarded_map<std::uint64_t, std::uint64_t>>::make(work, size);
}

void register_integer_maps() {
  register_map<std::uint64_t>({"guarded_map", coverage::all, guarded_job<std::uint64_t>});
  register_installed_maps<std::uint64_t>();
}

}  // namespace hashflood::bench
