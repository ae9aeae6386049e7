#pragma once

#include <string>
#include <vector>

#include "analysis/search.hpp"

namespace hashflood::detail::analyzing {

/// Tries one hash in tables.
class hash_trial {
 public:
  hash_trial(const dump_keys& keys, const suspect_hash& suspect, const analysis_request& request,
             const hashed_keys& hashed)
      : keys_(keys), suspect_(suspect), request_(request), hashed_(hashed) {}

  void try_in(const table_model& table, const slot_rule& rule);
  std::vector<collision> floods;
  std::vector<collision> collapses;

 private:
  bool suits(const table_model& table, const slot_rule& rule) const;
  bool is_users_own(const table_model& table) const;
  collision collision_of(const table_model& table, crowd found) const;
  std::string cause_of(const table_model& table, const slot_rule& rule, const crowd& found) const;
  void look_for_crowds(const table_model& table, const slot_rule& rule);
  void try_probing(const table_model& table, const slot_rule& rule);
  void look_at_cost(const table_model& table, slot_function slots);
  const dump_keys& keys_;
  const suspect_hash& suspect_;
  const analysis_request& request_;
  const hashed_keys& hashed_;
};

}  // namespace hashflood::detail::analyzing
