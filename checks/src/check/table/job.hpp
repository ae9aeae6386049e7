#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include <hashflood/detail/check/rule.hpp>
#include <hashflood/detail/check/subject.hpp>

// All that a check does to a table is a job: plain data that another process can carry out.
namespace hashflood::detail::checking {

enum class job_kind : std::uint8_t {
  workloads,  ///< Every workload on the job's keys. The last `absent_keys` are only looked up.
  churn,      ///< Inserts and erases in turn for long, and looks up absent keys meanwhile.
  copy,       ///< Copies a table in the order of iteration.
  shuffled_copy,
  growth,  ///< Values: for each rehash, the keys that set it off and the buckets after it.
  trace,   ///< Values: what the same misses cost, to compare two instances.
  search,
  fill_path,
  force_growth,
  discover,   ///< Values: the size of each key set. Text: a line on each.
  find_pair,  ///< Values: the halves of a difference that collides too often, if there is one.
  rate_pair,  ///< Values: collisions and trials for the difference, then for random pairs.
};

inline constexpr std::size_t absent_keys = 32;

/// A table that takes this multiple of its control's memory has run away.
inline constexpr std::size_t runaway_ratio = 16;

struct job_order {
  job_kind kind = job_kind::workloads;
  table_meter meter = table_meter::blocks;
  /// On the host's own first table, with that table's seed. Otherwise on any new one.
  bool first_table = false;
  std::size_t count = 0;   ///< The keys to craft.
  std::size_t filler = 0;  ///< The ordinary keys that bring the table to the size in question.
  std::size_t group = 0;   ///< An index into `key_classes`.
  uint128 difference = 0;
  std::uint64_t seed = 0;
  std::uint64_t step_limit = 0;
  std::size_t memory_bytes = 0;
  std::chrono::milliseconds time{};    ///< See `has_had_its_time`.
  std::chrono::milliseconds latest{};  ///< Ends even a job that waits for a processor.
};

struct job {
  job_order order;
  key_list keys{};
};

enum class job_end : std::uint8_t { finished, over_steps, over_time, crashed, out_of_memory };

struct workload_cost {
  bool measured = false;
  double mean = 0;
  double standard_error = 0;
};

struct job_figures {
  std::array<workload_cost, all_workloads.size()> costs{};
  workload running = workload::insert;
  std::uint64_t steps = 0;
  double hit_seconds = 0;
  std::size_t table_bytes = 0;      ///< What the insertions allocated.
  std::size_t declined = 0;         ///< Insertions that threw or gave `false`, whatever that means.
  std::size_t refused = 0;          ///< Declined, and then not found.
  std::size_t lost = 0;             ///< Taken, and then not found.
  std::size_t phantoms = 0;         ///< Found, though never inserted.
  std::size_t unusual_lookups = 0;  ///< With another cost than the median one.

  workload_cost& of(workload work) { return costs.at(static_cast<std::size_t>(work)); }
  const workload_cost& of(workload work) const { return costs.at(static_cast<std::size_t>(work)); }
};

/// What a job had reported when it ended, however it ended.
struct job_result {
  job_end end = job_end::finished;
  job_figures figures{};
  key_list keys{};
  std::vector<std::uint64_t> values{};
  std::string text{};
  std::string death{};  ///< How a job that did not finish ended, as a clause.
};

}  // namespace hashflood::detail::checking
