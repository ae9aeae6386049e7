#include <hashflood/guarded_map.hpp>

#include "defenses/map_suite.hpp"

namespace hashflood::bench {

template <>
job guarded_job<integer_pair>(map_work work, std::size_t size) {
  return map_jobs<guarded_map<integer_pair, std::uint64_t>>::make(work, size);
}

void register_pair_maps() {
  register_map<integer_pair>({"guarded_map", coverage::all, guarded_job<integer_pair>});
}

}  // namespace hashflood::bench
