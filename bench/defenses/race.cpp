#include "defenses/race.hpp"

#include <chrono>
#include <vector>

#include <benchmark/benchmark.h>
#include <unistd.h>

#include <hashflood/detail/statistics.hpp>

namespace hashflood::bench {
namespace {

double seconds_of(benchmark::State& state, const job& work) {
  const auto start = std::chrono::steady_clock::now();
  if (!work.run()) {
    state.SkipWithError("the subject gave wrong answers");
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void time_race(benchmark::State& state, const job_maker& make_subject, const job_maker& make_defense) {
  const job subject = make_subject();
  const job defense = make_defense ? make_defense() : job{};
  std::vector<double> ratios;
  // Whoever runs second finds the other's memory in the caches and the heap. So they take turns, also from
  // one process to the next, since the largest tables run once in each.
  bool defense_first = getpid() % 2 == 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const double before = defense.run && defense_first ? seconds_of(state, defense) : 0;
    const double own = seconds_of(state, subject);
    const double after = defense.run && !defense_first ? seconds_of(state, defense) : 0;
    state.SetIterationTime(own);
    ratios.push_back((before + after) / own);
    defense_first = !defense_first;
  }
  state.SetItemsProcessed(state.iterations() * static_cast<benchmark::IterationCount>(subject.items));
  if (defense.run && !ratios.empty()) {
    state.counters["defense_ratio"] = detail::median(ratios);
  }
  if (subject.bytes_per_element) {
    state.counters["bytes_per_element"] = *subject.bytes_per_element;
  }
}

}  // namespace

void register_race(const std::string& name, const job_maker& subject, const job_maker& defense) {
  benchmark::RegisterBenchmark(name.c_str(), time_race, subject, defense)->UseManualTime();
}

void register_missing_peer(const std::string& name, const std::string& reason) {
  benchmark::RegisterBenchmark(name.c_str(), [reason](benchmark::State& state) {
    state.SkipWithError(("skipped: " + reason).c_str());
  });
}

}  // namespace hashflood::bench
