#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <hashflood/detail/benchmarks/benchmark_run.hpp>
#include <hashflood/detail/progress.hpp>

namespace hashflood::detail {

struct suite_request {
  std::filesystem::path program;  ///< A Google Benchmark program.
  std::string filter = ".";
  /// Unset: 5, less any after the third that would end more than 150 seconds from the start.
  std::optional<unsigned> repetitions{};
  double least_seconds = 0.02;
  progress_listener progress{};
};

/// Runs each repetition as a fresh process, with the benchmarks in a new random order. Peers are thereby
/// interleaved, and the spread includes what differs between processes. Throws `input_error` when the filter
/// matches nothing.
benchmark_run run_suites(const suite_request& request);

/// Runs a script that builds the benchmark program. Throws `measurement_error` if it fails.
void build_suites(const std::filesystem::path& script);

}  // namespace hashflood::detail
