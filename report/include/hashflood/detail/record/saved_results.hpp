#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include <hashflood/detail/benchmarks/benchmark_run.hpp>
#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

using saved_result = std::variant<record, benchmark_run>;

/// A result record or Google Benchmark's JSON, in any encoding that `decode_text` knows.
saved_result parse_saved_result(std::string_view bytes);

/// The files as one record. Benchmark files pool their repetitions, and shards are joined.
record load_results(const std::vector<std::filesystem::path>& paths);

}  // namespace hashflood::detail
