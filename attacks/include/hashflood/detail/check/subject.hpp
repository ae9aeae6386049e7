#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include <hashflood/detail/check/key_schema.hpp>
#include <hashflood/detail/check/script.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail::checking {

struct subject_abilities {
  bool finds = false;  ///< Looks up keys, and gives the cost of each operation.
  bool erases = false;
  bool iterates = false;
  bool hashes = false;
  bool counts_buckets = false;
  bool sizes_buckets = false;
  bool parses = false;        ///< Takes all keys in one call.
  bool is_program = false;    ///< Each run, and each batch of hashes, is a new process.
  bool drains = false;        ///< Erases its first key.
  bool reads_fields = false;  ///< A program whose lines hold several fields.
};

struct meter_facts {
  std::string_view name;
  std::string_view unit;
  std::string_view description;  ///< With what it cannot see.
  double noise = 0;              ///< The share by which two readings of the same work may differ.
  /// The lookups that one search may make. They take some seconds.
  std::uint64_t search_lookups = 250'000'000;
};

/// The sizes of table at which an attack is judged.
struct size_plan {
  std::vector<std::size_t> sizes;  ///< Rising, each about four times the last.
  std::size_t screening = 0;       ///< Where to take the first look.
  std::size_t reserve = 0;         ///< One more size, for cases of doubt. 0: none.
  std::size_t start = 0;           ///< Where to begin after that look, if not just below it.
};

enum class run_purpose : std::uint8_t {
  study,      ///< The adversary's work on its own copy.
  screening,  ///< A first look, for which a subject may use a quick and noisy meter.
  measurement,
};

/// Process 0 holds the adversary's copy, and the others hold victims.
inline constexpr unsigned adversary_process = 0;

/// When victims start together, at least this many of the adversary's runs have a seed from that second.
inline constexpr unsigned studies_together = 8;

struct run_request {
  run_purpose purpose = run_purpose::study;
  unsigned process = adversary_process;
  /// On the process's first table, which has the same seed each time. Otherwise on any new table.
  bool on_first_table = false;
  workload wanted = workload::insert;  ///< A subject may measure others too.
  /// The control's run, which sets the limit of work. Unset in the control's own run.
  const run_result* control = nullptr;
};

/// Forks share a seed that is drawn once per process; fresh processes do not.
enum class process_origin : std::uint8_t { fresh, forks_by_choice, forks_for_want_of_fresh };

/// The subject has gone on to another meter, so no earlier cost can be compared with a later one.
struct meter_changed : measurement_error {
  using measurement_error::measurement_error;
};

/// What a check tests: something that runs scripts under a meter.
class subject {
 public:
  virtual ~subject() = default;

  virtual const key_schema& schema() const = 0;
  virtual subject_abilities can() const = 0;
  virtual meter_facts meter(run_purpose purpose) const = 0;
  virtual size_plan sizes() const = 0;
  virtual process_origin origin() const = 0;

  /// Whatever the subject does is a result. Throws `measurement_error` when the check cannot go on.
  virtual run_result run(const script& operations, const run_request& request) = 0;
  /// Starts the adversary's process and that many victims afresh, within one second of the clock.
  virtual void start_together(unsigned victims) = 0;
  /// The executables and libraries that hold its code, the likeliest first.
  virtual std::vector<std::string> code_files() const { return {}; }
  /// How many sets of that many keys one first look can take, and still show a flood by one of them. 0 if
  /// even one such set would not show.
  virtual std::size_t sets_per_look(std::size_t /*keys*/) const { return 1; }
  /// The most that the table can have of the cost of an ordinary key. The rest is reading and interpreting.
  virtual double table_share() const { return 1; }
};

}  // namespace hashflood::detail::checking
