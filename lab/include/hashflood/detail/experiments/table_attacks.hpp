#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include <hashflood/craft.hpp>
#include <hashflood/detail/experiments/table_catalogue.hpp>

namespace hashflood::detail {

/// What the adversary knows and wants: `request.count` keys for this table with this fixed hash.
struct attack_target {
  const table_entry& table;
  const hash_choice& hash;
  std::uint64_t buckets;
  craft_request request;
};

/// A change to the table that stops the attack without a new hash.
struct table_remedy {
  std::string_view label;
  std::string_view table{};  ///< Empty: the same table.
  table_options options{};
};

/// How `run` stages an attack of the catalogue on a textbook table, and what theory predicts for it.
struct table_attack {
  std::string_view name;  ///< As records give it: the name or an alias in the catalogue.
  std::string_view default_table;
  operation judged;
  workload (*craft)(const attack_target&);
  /// The cost of the judged operation under attack, where theory gives one for this table.
  std::optional<double> (*predict)(const table_entry& table, double keys, double buckets);
  bool (*fits)(const table_entry& table);
  std::optional<table_remedy> remedy{};
  table_options options{};
  /// The hash that shows it best.
  std::string_view default_hash = "division";
  /// Its work grows with the square of this.
  std::uint64_t most_buckets = std::uint64_t{1} << 21;
};

/// One for each attack that has an experiment. The first is the plain attack on the hash.
std::span<const table_attack> textbook_models();

}  // namespace hashflood::detail
