#pragma once

#include <optional>
#include <span>
#include <string>

#include <hashflood/detail/check/table_instance.hpp>

#include "check/process/child.hpp"

namespace hashflood::detail::checking {

/// How a meter gives the work of each operation of a table.
struct table_metering {
  /// `can` is that of the user's own code: a hash function alone neither finds nor parses.
  bool (*applies)(const subject_abilities& can, const work_counter& counter);
  work_meter reader;
  /// It counts all code, so there is no doubt that it sees the table.
  bool sees_everything = false;
  /// Why it cannot serve on this machine, as a clause, or nothing.
  std::string (*obstacle)() = [] { return std::string(); };
  /// The words that go before this program's own to start a host. Null where a fork will do.
  std::vector<std::string> (*host_words)(unsigned process) = nullptr;
  /// Before each job: `prepare` runs in the host, and `start` in the worker. False if it cannot serve there.
  void (*prepare)() = [] {};
  bool (*start)() = [] { return true; };
};

struct metered_run {
  std::optional<double> work{};
  std::string why_none{};  ///< A clause.
  /// Processes whose work was counted twice.
  std::size_t forks = 0;
};

/// How a meter gives the work of one run of a program.
struct program_metering {
  /// Why it cannot serve, as a clause, or nothing. `start_up` is a plain run on a few keys.
  std::string (*obstacle)(const child_result& start_up, bool was_named);
  /// `plain` is a run without the meter on the same input, which succeeded.
  metered_run (*measure)(const launch& program, std::string_view input, const child_limits& limits,
                         const child_result& plain);
  /// Reading a line and looking it up cannot take less; copying bytes, as cat does, takes far less.
  double least_work_per_key;
  /// Why it may see less than the least, as a clause.
  std::string_view blind_spot{};
  bool is_only_on_request = false;
};

/// A meter gives work and says how noisy it is. It has no say in the verdict.
struct meter {
  meter_facts facts;
  std::optional<table_metering> for_tables{};
  std::optional<program_metering> for_programs{};
  /// One step along a chain in a compiled table: a load, a comparison and a jump. Unset if it is not known.
  std::optional<double> work_per_step{};

  /// What an ordinary operation of such a table takes at most.
  double work_of_a_table() const { return 20 * work_per_step.value_or(0); }
  /// See `subject::table_share`.
  double table_share_of(double work_per_key) const {
    return work_per_step && work_per_key > work_of_a_table() ? work_of_a_table() / work_per_key : 1;
  }
};

/// A subject takes the first that can serve it.
std::span<const meter> all_meters();

/// The meter of programs that always serves, and is quick enough for screening.
const meter& cpu_time_meter();

std::uint64_t read_basic_blocks(const work_counter& unused);

}  // namespace hashflood::detail::checking
