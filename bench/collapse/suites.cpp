#include "suites.hpp"

namespace hashflood::bench {

void register_collapse_suite() {}

}  // namespace hashflood::bench
