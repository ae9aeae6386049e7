#include "suites.hpp"

namespace hashflood::bench {

void register_defense_suites() {}

}  // namespace hashflood::bench
