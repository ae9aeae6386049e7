#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/check/adversary.hpp>
#include <hashflood/detail/check/recipes.hpp>

// What an attack hands to the runner: scripts and their controls. It has no say in the verdict.
namespace hashflood::detail::checking {

struct trial {
  script crafted;
  std::size_t keys = 0;  ///< The n at which the cost is measured.
  /// Empty when the rules leave no room for a control.
  std::function<std::optional<script>(const script& crafted)> control;
  std::string control_name{};  ///< Trials with one name share a control. Empty: it is not shared.
  double control_error = 0;    ///< The share by which a sound subject may find the control cheaper.
};

/// One form of an attack, such as one stride.
struct attack_variant {
  std::string label;
  /// The trial for about that many keys, if there is one.
  std::function<std::optional<trial>(std::size_t size)> make;
  size_plan sizes;
  /// The keys come from the adversary's copy, so only fresh processes can vouch for them.
  bool is_learned = false;
  /// Worth its cost only if the variant before it slowed the subject.
  bool is_follow_up = false;
  /// Too few keys for a quick and noisy meter to clear.
  bool is_small = false;
  /// The keys go stale, so each run needs a new trial.
  bool expires = false;
  /// Where the cost is not the meter's own: works it out from a run's values, and names its unit.
  std::function<readings(const script&, const run_result&)> read{};
  std::string_view unit{};
  /// A search did not gather the group that it set out to, so the cost says nothing about larger groups.
  bool fell_short = false;
  std::string cause{};  ///< Set where a study has found more than the attack's row can say.
  /// Its keys collide among other keys too, in a table several times as large.
  bool may_share_a_look = false;
  bool has_long_keys = false;
  /// Its keys form no groups at all, so a bound on the length of chains would not end the growth of its cost.
  bool spreads_evenly = false;
  /// Its cost varies widely from one seed to the next, even under an exact meter.
  bool is_noisy = false;
};

struct attack_plan {
  std::vector<attack_variant> variants{};
  /// Set by an attack that has studied the subject: why it may have nothing to try.
  std::string found_nothing{};
  std::string caveat{};    ///< A sentence that a pass must come with.
  std::string gave_up{};   ///< Why a search ended without an answer, as a clause.
  std::string left_out{};  ///< What part of the attack was not tried, as a clause.
};

using attack_planner = attack_plan(adversary& attacker);

/// The last keys of a set are only looked up, where the subject can look up.
std::size_t absent_keys(const subject_abilities& can);

/// Every workload that the subject has. The first `filler` keys are stored but not measured.
script standard_script(key_list keys, const subject_abilities& can, std::size_t filler = 0);

/// The standard script, with ordinary keys of the same shape as its control.
std::optional<trial> standard_trial(const adversary& attacker, key_list keys);

attack_plan plan_of(const key_recipes& recipes, const adversary& attacker);

/// For keys that fit only one size of table. The table keeps that size, and the sizes are the numbers of
/// crafted keys in it.
attack_variant thinned_variant(std::string label, const key_list& keys, const adversary& attacker);

attack_planner plan_ordinary_keys;
attack_planner plan_key_classes;
attack_planner plan_iteration_order;
attack_planner plan_merge;
attack_planner plan_drain;
attack_planner plan_repeated_key;
attack_planner plan_nan;
attack_planner plan_deletion_markers;
attack_planner plan_bucket_multiples;
attack_planner plan_known_hashes;
attack_planner plan_zero_products;
attack_planner plan_fnv_starts;
attack_planner plan_cancelling_fields;
attack_planner plan_learned_multiples;
attack_planner plan_learned_collisions;
attack_planner plan_probe_path;
attack_planner plan_weak_pairs;
attack_planner plan_hash_structure;
attack_planner plan_solved_field;
attack_planner plan_bucket_search;
attack_planner plan_clock_seed;

enum class collision_harm : std::uint8_t { unknown, bounded, unbounded };

/// What keys that are learned from the adversary's own table do to its cost.
collision_harm harm_of_collisions(adversary& attacker);

}  // namespace hashflood::detail::checking
