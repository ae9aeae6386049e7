#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/tables/probe_sequence.hpp>

#include "trace/placement.hpp"

// Textbook tables that keep what a picture needs. Tests hold their counts to those of the tables that `run`
// uses.
namespace hashflood::detail::tracing {

struct traced_step {
  std::string operation;
  std::optional<std::size_t> key{};
  std::optional<std::uint64_t> home{};
  std::vector<std::string> path{};  ///< The keys compared, or the slots read.
  std::string outcome{};            ///< A word or two.
  diagram picture{};                ///< Its caption tells the step in sentences.
};

struct table_trace {
  std::vector<traced_step> steps{};
  std::uint64_t buckets = 0;                ///< At the start.
  std::vector<std::size_t> lookup_costs{};  ///< At the end, the steps that find each stored key.
  std::optional<std::uint64_t> second_level_slots{};
};

table_trace trace_chains(const trace_request& request, const script& played, const trace_hashing& hashing);
table_trace trace_probing(probing kind, const trace_request& request, const script& played,
                          const trace_hashing& hashing);
table_trace trace_perfect(const trace_request& request, const script& played, const trace_hashing& hashing);
/// `heights` are those of the first nodes. The others come from `seed`.
table_trace trace_skip_list(const script& played, const std::vector<std::uint64_t>& heights,
                            experiment_seed seed);

// What the tables share.

/// "stored", "already there", "found", "erased" or "absent".
std::string outcome_of(verb action, bool was_present);

/// A step of the script, with its outcome but no path or picture.
traced_step start_step(const operation_step& step, bool was_present);

/// A stored key. Being the key of the step outranks having been compared with it.
diagram_box key_box(const script& played, std::size_t key, std::optional<std::size_t> chosen,
                    bool was_compared);

/// The size to which --max-load takes a table of `buckets` after this operation; `buckets` if it stays.
std::uint64_t resized(const trace_request& request, const trace_hashing& hashing, verb action,
                      std::size_t keys, std::uint64_t buckets);

/// Says why a table goes from one size to another, and what that does to its keys.
std::string describe_resize(const trace_hashing& hashing, std::size_t keys, std::uint64_t before,
                            std::uint64_t after);

/// The numbers of the buckets to draw: all of a small table, and only those `in_use` of a large one. Nothing
/// stands for each gap.
std::vector<std::optional<std::uint64_t>> buckets_to_draw(std::uint64_t buckets,
                                                          std::vector<std::uint64_t> in_use);

/// "1, 5, 9", cut short when it is long.
std::string listed(const std::vector<std::string>& items);

}  // namespace hashflood::detail::tracing
