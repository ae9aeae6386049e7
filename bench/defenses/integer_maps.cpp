#include "defenses/map_suite.hpp"

namespace hashflood::bench {
namespace {

std::uint64_t draw_integer_key(replay_source& source) { return source.next(); }

}  // namespace

void register_integer_maps() {
  map_suite<std::uint64_t, draw_integer_key>("map-integers", "").register_all();
}

}  // namespace hashflood::bench
