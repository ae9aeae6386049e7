#include <cmath>

#include <hashflood/detail/experiments/container_trial.hpp>
#include <hashflood/detail/experiments/table_catalogue.hpp>

#include "experiments/table_trials.hpp"

namespace hashflood::detail {

const std::vector<table_entry>& table_catalogue() {
  using enum table_design;
  static const std::vector<table_entry> rows{
      {"chained", "one chain per bucket", "keys compared", textbook, measure_chained, ideal_chaining},
      {"linear-probing", "open addressing: h + i", "slots read", textbook, measure_linear_probing,
       ideal_linear_probing, probing::linear},
      {"quadratic-probing", "open addressing: h + i/2 + i*i/2", "slots read", textbook,
       measure_quadratic_probing, ideal_quadratic_probing, probing::quadratic},
      {"double-hashing", "open addressing: h1 + i*h2", "slots read", textbook, measure_double_hashing,
       ideal_uniform_probing, probing::double_hashing},
      {.name = "direct",
       .summary = "direct addressing: a slot for every possible key",
       .steps = "slots read",
       .design = unhashed,
       .measure = measure_direct,
       .ideal =
           [](double, double) {
             return lookup_cost{1, 1};
           },
       .key_bits = 28},
      {"perfect", "two-level perfect hashing: hashflood::static_map", "places read", unhashed,
       measure_perfect,
       [](double, double) {
         return lookup_cost{2, 2};
       }},
      {"skip-list", "a skip list: hashflood::skip_list_map", "nodes visited", unhashed, measure_skip_list,
       [](double keys, double) {
         return lookup_cost{2 * std::log2(keys), 2 * std::log2(keys)};
       }},
      {.name = "std-unordered-map",
       .summary = "the real std::unordered_map",
       .steps = "chain nodes visited",
       .design = container,
       .measure = measure_std_map,
       .ideal = ideal_chaining,
       .own_attack = attack_std_hash},
      {.name = "guarded-map",
       .summary = "hashflood::guarded_map, given the keys that flood std::unordered_map",
       .steps = "groups read",
       .design = container,
       .measure = measure_guarded_map,
       .own_attack = attack_std_hash,
       .takes_defense = false,
       .is_repeatable = false},
  };
  return rows;
}

}  // namespace hashflood::detail
