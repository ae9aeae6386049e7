#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/experiment_seed.hpp>

// What goes into a check and what comes out. docs/verdicts.md is the reference.
namespace hashflood {

enum class outcome { resists, floods, refused_cleanly, crashed, out_of_memory, could_not_measure };

/// "floods", "out of memory" and so on.
std::string_view to_string(outcome result);
std::ostream& operator<<(std::ostream& stream, outcome result);

struct check_budget {
  std::size_t keys = 4000;                           ///< The largest table, from 256 to 1,000,000 keys.
  std::uint64_t steps = 1'000'000'000;               ///< The work of one run, in the meter's units.
  std::chrono::milliseconds time{60'000};            ///< The whole check. One run may take a tenth.
  std::size_t memory_bytes = std::size_t{64} << 20;  ///< What one run may allocate, beyond its keys.
};

/// A meter of your own: gives the work done so far, such as the probes that the table has made.
struct work_counter {
  std::function<std::uint64_t()> read;
};

struct check_options {
  experiment_seed seed{1};
  std::optional<std::vector<std::string>> attacks{};  ///< Unset: all of them.
  std::string key_folder{};  ///< Where a failure's keys are saved. Empty: a temporary folder.
  /// Whether the check may run this program again, as far as the check, to get fresh processes. Without
  /// them a seed per process fails like a constant one.
  bool fresh_processes = true;
};

struct check_report {
  outcome result = outcome::could_not_measure;
  std::string text{};                ///< For people: the bug report, or what was tried.
  std::vector<std::string> tried{};  ///< The attacks that ran.

  // The run behind any other result than `resists`, as far as there was one.
  std::string attack{};
  std::string workload{};
  std::size_t keys = 0;
  double cost = 0;          ///< Work per operation.
  double control_cost = 0;  ///< The same on ordinary keys.
  std::optional<double> exponent{};
  std::string key_file{};

  /// For `resists`: the most that any attack slowed the table, though the slowdown did not keep growing.
  std::optional<double> bounded_slowdown{};

  bool passed() const { return result == outcome::resists || result == outcome::refused_cleanly; }
  explicit operator bool() const { return passed(); }
};

std::ostream& operator<<(std::ostream& stream, const check_report& report);

}  // namespace hashflood
