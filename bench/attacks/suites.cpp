#include "suites.hpp"

namespace hashflood::bench {

void register_attack_suites() {}

}  // namespace hashflood::bench
