#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// The repetitions of one benchmark.
struct benchmark_samples {
  /// Nanoseconds per item where the benchmark counts items, and else per iteration.
  std::vector<double> nanoseconds{};
  /// From a file of aggregates alone, whose one sample is its median: the standard deviation.
  std::optional<double> stated_spread{};
  /// For a peer that ran in turn with a defense: the defense's time ÷ the peer's, in each repetition.
  std::vector<double> defense_ratios{};
  std::map<std::string, double> counters{};
  std::optional<std::string> error{};

  double typical() const;
  double spread() const;
};

/// What a Google Benchmark program reported, by name.
struct benchmark_run {
  std::vector<fact> environment{};
  std::map<std::string, benchmark_samples> benchmarks{};
};

/// Adds the benchmarks and repetitions of another run.
void pool(benchmark_run& into, const benchmark_run& other);

/// Every benchmark's median and spread and, for hashflood's own suites, the answers drawn from them.
record benchmark_report(const benchmark_run& run);

}  // namespace hashflood::detail
