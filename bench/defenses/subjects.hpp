#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

#include <hashflood/detail/uniform.hpp>
#include <hashflood/experiment_seed.hpp>

namespace hashflood::bench {

void register_integer_maps();
void register_string_maps();
void register_hashers();

inline void register_missing_peer(const std::string& name, const std::string& library) {
  benchmark::RegisterBenchmark(name.c_str(), [library](benchmark::State& state) {
    state.SkipWithError(("skipped: " + library + " is not installed").c_str());
  });
}

/// Random letters, in a number that is uniform between the two sizes.
inline std::string random_letters(replay_source& source, std::size_t shortest, std::size_t longest) {
  std::string letters(shortest + detail::uniform_below(source, longest - shortest + 1), ' ');
  for (char& letter : letters) {
    letter = static_cast<char>('a' + source.next() % 26);
  }
  return letters;
}

inline void count_items(benchmark::State& state, std::size_t per_iteration) {
  state.SetItemsProcessed(state.iterations() * static_cast<benchmark::IterationCount>(per_iteration));
}

}  // namespace hashflood::bench
