#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/table_cost.hpp"

namespace hashflood::detail::analyzing {

/// Keys that collide under one hash, in one table.
struct collision {
  std::string hash;
  key_kind kind = key_kind::string;
  const table_model* table = nullptr;
  /// Its members are indices into the dump's keys.
  crowd found{};
  /// Only a crowd that chance and ordinary patterns cannot explain shows intent.
  bool shows_intent = true;
  std::string ordinary_cause{};
  /// Of the whole table, where that was worked out.
  std::optional<table_cost> cost{};
};

struct search_result {
  /// The best explanation first, and then one for each other hash that the keys flood.
  std::vector<collision> floods{};
  /// Tables that these keys slow down with no sign of intent, slowest first.
  std::vector<collision> collapses{};
  std::vector<std::string> hashes_tried{};
  std::vector<std::string> tables_tried{};
};

/// So many keys, from the start of the dump, show how ordinary keys fare in a table.
inline constexpr std::size_t sampled_keys = 100'000;

/// Tries every hash and table that the request leaves open.
search_result search_for_floods(const dump_keys& keys, const analysis_request& request);

}  // namespace hashflood::detail::analyzing
