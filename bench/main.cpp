#include <cstdio>
#include <exception>

#include <benchmark/benchmark.h>

#include <hashflood/detail/record/environment.hpp>

#include "suites.hpp"

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 2;
  }
  for (const hashflood::detail::fact& known : hashflood::detail::describe_environment()) {
    benchmark::AddCustomContext("hashflood_" + known.id, known.value.exact());
  }
  hashflood::bench::register_collapse_suite();
  hashflood::bench::register_attack_suites();
  hashflood::bench::register_defense_suites();
  // Google Benchmark itself would exit 0 when the filter matches nothing.
  const std::size_t ran = benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return ran == 0 ? 2 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "hashflood-bench: %s\n", error.what());
  return 3;
}
