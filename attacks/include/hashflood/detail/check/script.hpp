#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/keys.hpp>

// All that a check does to a subject is a script: plain data, which another process can carry out.
namespace hashflood::detail::checking {

/// What a cost is the cost of. `memory` is the bytes allocated per insertion. `hit_time` is the CPU time of
/// the hits, or of a parse, which shows work that the meter misses.
enum class workload : std::uint8_t { memory, insert, hit, miss, churn, copy, hit_time };

inline constexpr std::array all_workloads{workload::memory,  workload::insert, workload::hit,
                                          workload::miss,    workload::churn,  workload::copy,
                                          workload::hit_time};

std::string_view name_of(workload work);

enum class action : std::uint8_t {
  insert,
  find,
  replace,  ///< Erases each key, and inserts it again.
  erase,
  drain,         ///< Erases the table's first key, `count` times.
  hash,          ///< Its values are the hashes.
  watch_growth,  ///< Inserts. Its values are the cost of each key and then the bucket count.
  renew,         ///< Goes on with a new, empty table.
  /// Goes on with a new table that holds the step's keys. Inserts up to `most` keys of the old table into it,
  /// in the order of iteration. The cost is the mean over all such steps.
  copy,
  shuffled_copy,  ///< The same in a random order.
  /// Inserts `count` random keys, and keeps `least` of them. Replaces up to `most`, and looks up others.
  churn,
  /// For each of `count` groups of `stride` keys: misses the last, inserts the others, and misses it again.
  /// Its values are the costs of those misses.
  try_groups,
  /// Runs the learner number `first` of learners.hpp, for `count` keys and a table with `least` places. Its
  /// notes are the run's `found` keys and `found_costs`.
  learn,
};

/// An action on `count` of the script's keys, which lie `stride` apart from `first` on.
struct step {
  action what = action::insert;
  std::size_t first = 0;
  std::size_t count = 0;
  std::optional<workload> measures{};
  bool lists_costs =
      false;  ///< Adds the cost of each miss to the run's values, and 0 for a hit; or that of a parse.
  std::size_t stride = 1;
  std::size_t least = 0;
  std::size_t most = 0;
};

inline step listed_misses(std::size_t first, std::size_t count) {
  return {.what = action::find, .first = first, .count = count, .lists_costs = true};
}

struct script {
  key_list keys{};
  std::vector<step> steps{};
  /// Where a step draws random keys: an index into `key_classes`, and a seed.
  std::size_t random_class = 0;
  std::uint64_t random_seed = 0;
  /// The table need not keep these keys, so it is no refusal if it does not.
  bool may_drop_keys = false;
};

enum class run_end : std::uint8_t {
  finished,
  cut,  ///< At its limit of work or time.
  crashed,
  out_of_memory,
  refused,
  lost_keys,
};

/// The mean cost of one operation.
struct reading {
  double cost = 0;
  double noise = 0;  ///< How far a reading of other ordinary keys may differ.
  /// In a control run: the cost on short ordinary keys, if the subject knows it.
  std::optional<double> ordinary_cost{};
};

class readings {
 public:
  std::optional<reading>& operator[](workload work) { return of_.at(static_cast<std::size_t>(work)); }
  const std::optional<reading>& operator[](workload work) const {
    return of_.at(static_cast<std::size_t>(work));
  }

 private:
  std::array<std::optional<reading>, all_workloads.size()> of_{};
};

struct run_result {
  run_end end = run_end::finished;
  std::string ending{};  ///< Unless it finished: what happened, as a clause.
  workload last_workload = workload::insert;
  readings costs{};
  std::vector<std::uint64_t> values{};
  key_list found{};
  std::vector<std::uint64_t> found_costs{};
  /// For a run that a budget cut before its usual limit: the multiple of its control's work that it reached.
  std::optional<double> cut_at{};
  double cpu_seconds = 0;  ///< Of a program.
  bool rejects_keys =
      false;  ///< The program fails on even a few of these keys, so collisions are not the cause.
};

}  // namespace hashflood::detail::checking
