#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/analysis/key_dump.hpp>
#include <hashflood/detail/record/record.hpp>
#include <hashflood/detail/theory/defense_catalogue.hpp>
#include <hashflood/fixed_hash.hpp>

namespace hashflood::detail::analyzing {

/// What the user knows of the table. All that is unset is searched for.
struct analysis_request {
  std::optional<std::string> hash{};
  std::optional<unsigned> key_bits{};
  std::vector<std::string> hash_command{};
  std::optional<std::string> table{};

  const defense_entry* defense = nullptr;  ///< To try on the same keys, under a named hash.
  key_encoding spelling = key_encoding::text;
  experiment_seed seed{1};
  std::optional<std::string> key_folder{};  ///< Gets a file of the keys that collide.
  progress_listener progress{};
  /// Its `buckets` and `keys` also apply without a hash.
  hash_parameters parameters{};

  bool knows_hash() const { return hash || !hash_command.empty(); }
};

/// What `analysis_request::table` may be.
std::vector<std::string> analysis_table_names();

/// Whether the keys are a flood. The record has one finding. Takes linear time and memory, on crafted keys
/// too.
record analyze_dump(const key_dump& dump, const analysis_request& request);

}  // namespace hashflood::detail::analyzing
