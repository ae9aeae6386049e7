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

// What goes into a check and what comes out. See docs/check-reference.md and docs/verdicts.md.
namespace hashflood {

enum class outcome {
  resists,
  floods,
  refused_cleanly,
  crashed,
  out_of_memory,
  could_not_measure,
  no_defense,  ///< Only under `check_options::require_defense`.
};

/// What a pass rests on.
enum class pass_basis { no_attack_worked, seed_per_instance, seed_per_process, tree, cap };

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

/// Builds a key of any type. The function takes the key's fields: numbers, strings, or pairs and the like.
template <class Function>
struct key_builder {
  Function build;
};

template <class Function>
key_builder(Function) -> key_builder<Function>;

struct check_options {
  experiment_seed seed{1};
  std::optional<std::vector<std::string>> attacks{};  ///< Unset: all of them.
  std::string key_folder{};  ///< Where a failure's keys are saved. Empty: a temporary folder.
  /// Whether the check may run this program again, as far as the check, to get fresh processes. Without
  /// them a seed per process fails like a constant one.
  bool fresh_processes = true;
  /// Also fail a table on which no attack worked, if it shows neither a secret nor a bound on its worst case.
  bool require_defense = false;
  bool never_erases = false;  ///< The check then never calls `erase`.
  bool drains = false;        ///< Also try `erase(begin())` until the table is empty.
  std::string own_keys{};     ///< A key file, which is judged before the attacks.
  std::vector<std::string> skipped_attacks{};
  /// The arguments that make this program run only the present test. GoogleTest, Catch2 and doctest need
  /// none.
  std::optional<std::vector<std::string>> fresh_arguments{};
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

  std::string cause{};  ///< Of a failure. Empty unless an experiment confirmed it.
  std::string remedy{};
  pass_basis basis = pass_basis::no_attack_worked;
  std::vector<std::string> not_tried{};  ///< Each is an attack's name, and the reason in brackets.

  bool passed() const { return result == outcome::resists || result == outcome::refused_cleanly; }
  explicit operator bool() const { return passed(); }
};

std::ostream& operator<<(std::ostream& stream, const check_report& report);

}  // namespace hashflood
