// Turns key sets into trials.
#include <algorithm>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/check/attack_plan.hpp>
#include <hashflood/detail/check/key_fields.hpp>

namespace hashflood::detail::checking {
namespace {

/// Up to `most` of the keys, evenly spread. More would only cost time in a flooded table.
step sampled(action what, std::size_t first, std::size_t count, workload work, std::size_t most) {
  const std::size_t stride = std::max<std::size_t>((count + most - 1) / most, 1);
  return {.what = what, .first = first, .count = count / stride, .measures = work, .stride = stride};
}

std::optional<script> with_keys(script crafted, std::optional<key_list> keys) {
  if (!keys || key_count(*keys) != key_count(crafted.keys)) {
    return std::nullopt;
  }
  crafted.keys = std::move(*keys);
  return crafted;
}

/// The controls of sets that share a look must not repeat each other's keys.
std::optional<key_list> control_keys(const adversary& attacker, const key_list& keys) {
  const field_value last = key_count(keys) > 0 ? value_at(keys, key_count(keys) - 1) : field_value{};
  const std::uint64_t own =
      std::hash<std::string_view>()(last.text) ^ low_half(last.number) ^ high_half(last.number);
  return control_for(attacker.schema(), keys,
                     attacker.seed().derive(attacker.target().can().is_program ? own : 2000));
}

std::optional<trial> trial_from(const key_recipe& recipe, const adversary& attacker, std::size_t size) {
  constexpr std::size_t fewest_keys = 40;
  const std::size_t absent = absent_keys(attacker.target().can());
  const auto allowed = [&attacker, count = size + absent](const auto& make) {
    return allowed_keys(attacker.schema(), make(count));
  };
  key_list keys = allowed(recipe.make);
  if (key_count(keys) < absent + std::min(size / 2, fewest_keys)) {
    return std::nullopt;
  }
  std::optional<trial> made = standard_trial(attacker, std::move(keys));
  if (recipe.control) {
    made->control_name.clear();
    // Such keys are costly to compare, and two trees of one size differ in depth.
    made->control_error = 0.25;
    made->control = [allowed, make = recipe.control](const script& crafted) {
      return with_keys(crafted, slice(allowed(make), 0, key_count(crafted.keys)));
    };
  }
  return made;
}

}  // namespace

std::string_view name_of(workload work) {
  constexpr std::array<std::string_view, all_workloads.size()> names{
      "memory", "insert", "hit", "miss", "churn", "copy", "time of hits"};
  return names.at(static_cast<std::size_t>(work));
}

std::size_t absent_keys(const subject_abilities& can) { return can.is_program ? 0 : 32; }

script standard_script(key_list keys, const subject_abilities& can, std::size_t filler) {
  const std::size_t stored = key_count(keys) - absent_keys(can) - filler;
  script made{std::move(keys),
              {{action::insert, 0, filler}, {action::insert, filler, stored, workload::insert}}};
  if (can.finds) {
    made.steps.push_back(sampled(action::find, filler, stored, workload::hit, 128));
    made.steps.push_back({action::find, filler + stored, absent_keys(can), workload::miss});
  }
  if (can.erases) {
    made.steps.push_back(sampled(action::replace, filler, stored, workload::churn, 32));
  }
  return made;
}

std::optional<trial> standard_trial(const adversary& attacker, key_list keys) {
  const subject_abilities can = attacker.target().can();
  if (key_count(keys) <= absent_keys(can)) {
    return std::nullopt;
  }
  const std::size_t stored = key_count(keys) - absent_keys(can);
  std::string signature = control_signature(keys);
  return trial{
      standard_script(std::move(keys), can), stored,
      [&attacker](const script& crafted) { return with_keys(crafted, control_keys(attacker, crafted.keys)); },
      std::move(signature)};
}

attack_plan plan_of(const key_recipes& recipes, const adversary& attacker) {
  attack_plan plan;
  for (const key_recipe& recipe : recipes) {
    plan.variants.push_back(
        {recipe.label, [recipe, &attacker](std::size_t size) { return trial_from(recipe, attacker, size); },
         attacker.target().sizes()});
    plan.variants.back().may_share_a_look = !recipe.control && !recipe.fits_one_size && !recipe.has_long_keys;
    plan.variants.back().has_long_keys = recipe.has_long_keys;
  }
  return plan;
}

attack_variant thinned_variant(std::string label, const key_list& keys, const adversary& attacker) {
  const subject_abilities can = attacker.target().can();
  const std::size_t stored = key_count(keys) - std::min(key_count(keys), absent_keys(can));
  const auto make = [=, &attacker](std::size_t size) -> std::optional<trial> {
    const std::optional<key_list> control = control_keys(attacker, keys);
    if (size == 0 || !control) {
      return std::nullopt;
    }
    key_list mixed = slice(*control, size, stored - size);
    append_keys(mixed, keys, 0, size);
    append_keys(mixed, keys, stored, absent_keys(can));
    return trial{standard_script(std::move(mixed), can, stored - size), size,
                 [control](const script& crafted) { return with_keys(crafted, control); }};
  };
  return {.label = std::move(label),
          .make = make,
          .sizes = {{stored / 16, stored / 4, stored}, stored},
          .is_small = true};
}

}  // namespace hashflood::detail::checking
