#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <hashflood/detail/experiments/trial.hpp>
#include <hashflood/detail/tables/expected_cost.hpp>
#include <hashflood/detail/tables/probe_sequence.hpp>
#include <hashflood/key_rules.hpp>

namespace hashflood::detail {

enum class table_design {
  textbook,   ///< Takes any hash or defense, and a number of buckets.
  unhashed,   ///< Has no fixed hash to attack or replace.
  container,  ///< A real library's table, with its own hash and sizes.
};

struct table_entry {
  std::string_view name;
  std::string_view summary;
  std::string_view steps;  ///< What it counts, such as "keys compared".
  table_design design;
  /// Null when the library is not installed.
  trial_costs (*measure)(const trial&) = nullptr;
  lookup_cost (*ideal)(double keys, double buckets) = nullptr;
  std::optional<probing> probes{};
  /// For a container: `count` keys against its own hash.
  workload (*own_attack)(key_kind kind, std::size_t count, const key_rules& rules,
                         experiment_seed seed) = nullptr;
  /// The width of integer keys, where the table needs narrower ones than the hash takes.
  std::optional<unsigned> key_bits{};
  /// Whether it has a fixed hash that a defense can replace.
  bool takes_defense = design != table_design::unhashed;
  /// False when a seed of its own makes the counts differ from run to run.
  bool is_repeatable = true;
};

/// The tables that need no optional library.
const std::vector<table_entry>& table_catalogue();

}  // namespace hashflood::detail
