#include "suites.hpp"

#include "defenses/subjects.hpp"

namespace hashflood::bench {

void register_defense_suites() {
  register_integer_maps();
  register_string_maps();
  register_pair_maps();
  register_newest_maps();
  register_hashers();
}

}  // namespace hashflood::bench
