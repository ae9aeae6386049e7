#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/check_report.hpp>
#include <hashflood/detail/check/key_schema.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/progress.hpp>
#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// What `program_request::meter` may be. The first, "auto", takes the first of the others that works.
std::vector<std::string> program_meter_names();

struct program_request {
  std::vector<std::string> command;
  key_schema schema{};
  key_encoding encoding = key_encoding::text;
  std::vector<std::string> hash_command{};
  std::optional<std::uint64_t>
      buckets{};  ///< Of the program's table with 1,000 keys, if the user knows them.
  std::string meter = "auto";
  experiment_seed seed{1};
  std::optional<shard> part{};
  std::vector<std::string> attacks{};  ///< Empty: all of them.
  std::string replay_file{};
  std::string key_folder{};
  std::string replay_words = "hashflood check";  ///< The command that replays keys, up to its `--replay`.

  std::optional<std::size_t>
      most_keys{};  ///< In one run. Unset: as many as the program's cost per key calls for.
  double run_seconds = 10;
  double total_seconds = 600;
  std::size_t memory_bytes = std::size_t{2} << 30;
  bool keeps_going = false;  ///< After a failure.
  bool requires_defense = false;
  bool may_widen_alphabet = false;  ///< For attacks that have no keys in the schema's own.
  progress_listener progress{};
};

/// The result of a check in a few words.
struct program_digest {
  outcome result = outcome::could_not_measure;
  std::string basis{};                ///< What the verdict rests on, or why there is none.
  std::optional<double> slowdown{};   ///< Of the flood, or else the worst bounded one.
  std::optional<std::size_t> keys{};  ///< At which that was measured.
  std::string likely_cause{};
};

struct program_outcome {
  record whole;
  program_digest digest;
};

/// Throws `input_error` for a program that cannot be started, and for a request that makes no sense. On
/// SIGINT, SIGTERM or SIGHUP it ends its children and then lets the signal take its course.
program_outcome check_program(const program_request& request);

finding_status status_of(outcome result);

/// For `finding::word`; empty unless the outcome is a failure.
std::string failure_word(outcome result);

/// The keys that a list such as "int,string" names. Throws `input_error`.
key_schema schema_of_lines(std::string_view kinds, const key_rules& rules);

/// Splits as a shell does, minding quotes and backslashes, but expands nothing. Throws `input_error`.
std::vector<std::string> split_command(std::string_view text);

}  // namespace hashflood::detail
