#pragma once

#include <string_view>
#include <vector>

#include "analysis/slot_rule.hpp"

namespace hashflood::detail::analyzing {

/// Which keys get in each other's way.
enum class crowding {
  same_slot,     ///< Chains, and probing whose path depends only on the first slot.
  nearby_slots,  ///< Linear probing.
  same_value,    ///< Probing whose path depends on the rest of the hash.
};

/// How a kind of table places its keys.
struct table_model {
  std::string_view name;
  std::string_view title;  ///< As in "a flood in <title>".
  crowding crowds = crowding::same_slot;
  std::vector<slot_rule> rules;
  double most_load = 1;
  /// For a real container: its own hashes, as `suspect_hash` names them.
  std::vector<std::string_view> hashes{};
  /// It is tried with every hash, unless another table is named.
  bool is_always_tried = false;
  std::string_view remark{};

  bool has_hash(std::string_view hash) const {
    return std::find(hashes.begin(), hashes.end(), hash) != hashes.end();
  }
};

const std::vector<table_model>& table_models();

/// For a size that the spacing of the keys suggests.
const table_model& table_of_guessed_size();

struct hash_use {
  std::string_view name;
  std::string_view users;
  std::string_view remark{};
};

/// Who uses a hash, by its name in `suspect_hash`. Null if nobody is known to.
const hash_use* use_of(std::string_view hash);

}  // namespace hashflood::detail::analyzing
