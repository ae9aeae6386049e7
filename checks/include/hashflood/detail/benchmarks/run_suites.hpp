#pragma once

#include <filesystem>
#include <string>

#include <hashflood/detail/benchmarks/benchmark_run.hpp>
#include <hashflood/detail/progress.hpp>

namespace hashflood::detail {

struct suite_request {
  std::filesystem::path program;  ///< A Google Benchmark program.
  std::string filter = ".";
  unsigned repetitions = 5;
  double least_seconds = 0.02;
  progress_listener progress{};
};

/// Runs each repetition as a fresh process, with the benchmarks in a new random order. Peers are thereby
/// interleaved, and the spread includes what differs between processes. Throws `input_error` when the filter
/// matches nothing.
benchmark_run run_suites(const suite_request& request);

}  // namespace hashflood::detail
