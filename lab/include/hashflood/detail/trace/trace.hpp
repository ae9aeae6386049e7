#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/experiments/trial.hpp>
#include <hashflood/detail/record/record.hpp>
#include <hashflood/detail/trace/script.hpp>

// `hashflood trace`: a small table, drawn after each operation.
namespace hashflood::detail::tracing {

inline constexpr std::uint64_t most_buckets = 65'536;
/// In all pictures of one table. That makes a page of a few megabytes.
inline constexpr std::size_t most_boxes = 50'000;
inline constexpr unsigned tallest_given_height = 16;

/// ((multiplier·k + offset) mod prime) mod m: one known member of the Carter–Wegman family.
struct known_member {
  std::uint64_t multiplier = 1;
  std::uint64_t offset = 0;
  std::uint64_t prime = 2;
};

struct trace_request {
  std::string table = "chained";
  hash_choice hash{};  ///< Unused if there is a `member`.
  std::optional<known_member> member{};
  std::uint64_t buckets = 0;
  std::optional<double> max_load{};  ///< Unset: the table grows only when it is full, and keeps its markers.
  std::optional<std::uint64_t> step_modulus{};  ///< Of double hashing. Unset: one less than the size.
  std::vector<std::uint64_t> heights{};         ///< Of a skip list's first nodes; the others are drawn.
  const defense_entry* defense = nullptr;
  experiment_seed seed{1};
};

std::vector<std::string> traced_table_names();

/// The section "trace" and, under a defense, "defended". Each has the table "steps" and a diagram per step.
record trace_record(const trace_request& request, const script& played);

}  // namespace hashflood::detail::tracing
