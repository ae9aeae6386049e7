#include "analysis/hash_trial.hpp"

#include <bit>
#include <set>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "analysis/input/readers.hpp"
#include "analysis/integer_patterns.hpp"

namespace hashflood::detail::analyzing {

void hash_trial::try_in(const table_model& table, const slot_rule& rule) {
  if (hashed_.values.size() < fewest_keys || !suits(table, rule)) {
    return;
  }
  // Unless it is named, linear probing has the slots of the table with chains, whose crowds are found there.
  if (suspect_.mixes != mixing::forgetful && (table.crowds != crowding::nearby_slots || request_.table)) {
    look_for_crowds(table, rule);
  }
  if (table.crowds == crowding::nearby_slots) {
    try_probing(table, rule);
  } else {
    look_at_cost(table, {&rule, size_for(rule, hashed_.values.size(), table.most_load), suspect_.value_bits});
  }
}

/// No real table reads the top bits of a hash that leaves them weak, or the low bits of a product.
bool hash_trial::suits(const table_model& table, const slot_rule& rule) const {
  if (request_.parameters.buckets || (request_.table && !table.hashes.empty())) {
    return true;
  }
  return suspect_.mixes == mixing::thorough ||
         (rule.choice == slot_choice::top_bits) == (suspect_.mixes == mixing::multiplicative);
}

/// The user has said that this is their table, so a collapse is a flood whatever its cause.
bool hash_trial::is_users_own(const table_model& table) const {
  if (request_.table) {
    const bool probes_plain_integers =
        table.crowds == crowding::nearby_slots && suspect_.mixes == mixing::none;
    return request_.knows_hash() || table.has_hash(suspect_.name) || probes_plain_integers;
  }
  return request_.knows_hash() && request_.parameters.buckets &&
         (table.crowds != crowding::nearby_slots || suspect_.mixes == mixing::none);
}

collision hash_trial::collision_of(const table_model& table, crowd found) const {
  if (suspect_.kind == key_kind::integer) {
    for (std::uint32_t& member : found.members) {
      member = keys_.integers[hashed_.places[member]].key;
    }
  }
  return {suspect_.name, suspect_.kind, &table, std::move(found)};
}

std::string hash_trial::cause_of(const table_model& table, const slot_rule& rule, const crowd& found) const {
  if (suspect_.kind != key_kind::integer ||
      (suspect_.mixes != mixing::none && suspect_.mixes != mixing::multiplicative)) {
    return "";
  }
  const auto integer_at = [this](std::uint32_t member) { return keys_.integers[hashed_.places[member]]; };
  const bool has_negatives =
      std::any_of(found.members.begin(), found.members.end(),
                  [&](std::uint32_t member) { return integer_at(member).is_negative; });
  integer_keys members;
  for (const std::uint32_t member : found.members) {
    // The offset keeps the distance between a negative key and a positive one.
    members.push_back(integer_at(member).value + (has_negatives ? uint128{1} << 127 : 0));
  }
  const bool masks = std::has_single_bit(found.table_size) && rule.choice == slot_choice::remainder;
  return ordinary_cause({members, found, masks ? slot_choice::low_bits : rule.choice,
                         2 * members.size() > hashed_.values.size(), &table == &table_of_guessed_size(),
                         has_negatives});
}

void hash_trial::look_for_crowds(const table_model& table, const slot_rule& rule) {
  const std::optional<crowd> found = find_crowded_slots(hashed_.values, rule, suspect_);
  if (!found || (table.crowds == crowding::same_value && found->shares != crowd::sharing::value &&
                 !request_.parameters.buckets)) {
    return;
  }
  collision crowded = collision_of(table, *found);
  crowded.ordinary_cause = cause_of(table, rule, *found);
  if (rule.sizes.empty() && found->groups == 1) {
    // Keys that share a slot of a larger table share one of the table that just holds them, too.
    crowded.found.table_size =
        std::min(found->table_size, size_for(rule, hashed_.values.size(), table.most_load));
  }
  crowded.shows_intent = crowded.ordinary_cause.empty();
  (crowded.shows_intent || is_users_own(table) ? floods : collapses).push_back(std::move(crowded));
}

/// At its highest load, and after it has grown once more.
void hash_trial::try_probing(const table_model& table, const slot_rule& rule) {
  const std::size_t count = hashed_.values.size();
  const std::uint64_t tightest = size_for(rule, count, table.most_load);
  if (count >= tightest && request_.table) {
    throw input_error(
        fmt::format("linear probing needs more slots than keys, but there are {} and --buckets is {}",
                    counted(count, "key"), tightest));
  }
  for (const std::uint64_t size : std::set{tightest, size_for(rule, 2 * count, table.most_load)}) {
    const slot_function slots{&rule, size, suspect_.value_bits};
    if (count >= size) {
      continue;
    }
    if (suspect_.mixes != mixing::thorough) {
      look_at_cost(table, slots);
    } else if (floods.empty() && has_overflowing_run(hashed_.values, slots)) {
      floods.push_back(collision_of(table, cost_in(hashed_.values, slots, table.crowds).worst));
    }
  }
}

void hash_trial::look_at_cost(const table_model& table, slot_function slots) {
  const bool is_own = is_users_own(table);
  if (!is_own && !table.has_hash(suspect_.name) && !(request_.knows_hash() && table.hashes.empty())) {
    return;
  }
  std::span<const std::uint64_t> values = hashed_.values;
  if (!is_own && values.size() > sampled_keys && !slots.rule->is_fixed) {
    values = values.first(sampled_keys);
    slots.size = size_for(*slots.rule, sampled_keys, table.most_load);
  }
  table_cost cost = cost_in(values, slots, table.crowds);
  if (cost.collapses) {
    collision slowed = collision_of(table, std::exchange(cost.worst, {}));
    slowed.shows_intent = false;
    slowed.cost = cost;
    (is_own ? floods : collapses).push_back(std::move(slowed));
  }
}

}  // namespace hashflood::detail::analyzing
