#pragma once

// Benchmarks are named suite/work/subject/size, which is how `hashflood bench` groups them.
namespace hashflood::bench {

void register_collapse_suite();
void register_attack_suites();
void register_defense_suites();

}  // namespace hashflood::bench
