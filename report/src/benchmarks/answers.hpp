#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/benchmarks/benchmark_run.hpp>

// The sections that hashflood's own suites support. Each is left without tables when its suite was not run.
namespace hashflood::detail {

/// A measured benchmark whose name is suite/work/subject/size.
struct suite_cell {
  std::string suite;
  std::string work;
  std::string subject;
  std::uint64_t size;
  const benchmark_samples* samples;
};

class suite_cells {
 public:
  explicit suite_cells(const benchmark_run& run);

  /// By work, subject and rising size.
  std::vector<suite_cell> in(std::string_view suite) const;
  /// The same work and size for another subject, if it was measured.
  const benchmark_samples* peer_of(const suite_cell& measured, std::string_view subject) const;

 private:
  const benchmark_run& run_;
  std::vector<suite_cell> cells_;
};

/// Its first paragraph, if it has any, is the answer in one sentence.
section collapse_answer(const suite_cells& cells);
section defense_cost_answer(const suite_cells& cells);
/// Reads the ratios of `defense_cost_answer`. Its first paragraph is the answer.
section choice_answer(const section& costs);
section attack_cost_answer(const suite_cells& cells);

}  // namespace hashflood::detail
