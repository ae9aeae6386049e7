#pragma once

#include <nlohmann/json_fwd.hpp>

#include <hashflood/detail/benchmarks/benchmark_run.hpp>

namespace hashflood::detail {

/// Reads what --benchmark_format=json writes. The host name and the program's path are left behind.
benchmark_run benchmark_run_from(const nlohmann::json& document);

}  // namespace hashflood::detail
