#pragma once

#include <functional>
#include <string>
#include <vector>

#include "check/table/ladder.hpp"

namespace hashflood::detail::checking {

struct table_attack {
  attack_notes notes;
  std::function<ladder_result(test_bench&)> run;
  bool replays_from_keys = true;  ///< False where the keys are ordinary, and the attack lies in their use.
};

/// Every attack for this kind of key, in the order that they run. One that does not apply to the table says
/// so when it runs.
std::vector<table_attack> table_attacks(const key_domain& space, experiment_seed seed);

/// Runs saved keys, whose last `absent_keys` are only looked up.
table_attack replay_attack(key_list keys);

/// Runs variants 0 to `count` − 1 until one fails. A clean refusal is no failure, and is kept if none
/// follows.
ladder_result try_variants(std::size_t count, const std::function<ladder_result(std::size_t)>& run);

ladder_result labelled(ladder_result result, const std::string& variant);

ladder_result try_recipes(test_bench& bench, const key_recipes& recipes, const ladder_rules& rules = {});

ladder_result try_bucket_multiples(test_bench& bench);
ladder_result try_discovery(test_bench& bench);
ladder_result try_search(test_bench& bench, job_kind learner);
ladder_result try_forced_growth(test_bench& bench);
ladder_result try_weak_pairs(test_bench& bench);

}  // namespace hashflood::detail::checking
