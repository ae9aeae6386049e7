// Attacks with ordinary keys, whose harm lies in how they are used.
#include <algorithm>
#include <limits>

#include <hashflood/detail/check/attack_plan.hpp>

namespace hashflood::detail::checking {
namespace {

/// Random keys have no better control than fewer of themselves. Misses are left out, because the load of an
/// open table differs from size to size.
attack_variant random_variant(const adversary& attacker, std::size_t group) {
  const size_plan sizes = attacker.target().sizes();
  const auto script_for = [&attacker, group](std::size_t size) -> std::optional<script> {
    const subject_abilities can = attacker.target().can();
    key_list keys = attacker.random_keys(size + absent_keys(can), group);
    if (key_count(keys) < size + absent_keys(can)) {
      return std::nullopt;
    }
    script made = standard_script(std::move(keys), can);
    std::erase_if(made.steps, [](const step& each) { return each.measures > workload::hit; });
    return made;
  };
  const auto make = [script_for, group, few = sizes.sizes.front()](std::size_t size) -> std::optional<trial> {
    std::optional<script> crafted = script_for(size);
    if (!crafted) {
      return std::nullopt;
    }
    return trial{std::move(*crafted), size, [=](const script&) { return script_for(few); },
                 "few keys of class " + std::to_string(group)};
  };
  return {group == 0 ? "" : key_classes(attacker.schema())[group].name, make, sizes};
}

script shuffled(script copying) {
  for (step& each : copying.steps) {
    each.what = each.what == action::copy ? action::shuffled_copy : each.what;
  }
  return copying;
}

/// Inserts one key again and again, against as many distinct ones.
attack_plan plan_repeats(const adversary& attacker, const key_list& key) {
  const auto make = [&attacker, key](std::size_t size) -> std::optional<trial> {
    script control{attacker.random_keys(size), {{action::insert, 0, size, workload::insert}}};
    if (key_count(control.keys) < size) {
      return std::nullopt;
    }
    script repeats{.keys = key, .steps = control.steps, .may_drop_keys = true};
    while (key_count(repeats.keys) < size) {
      append_keys(repeats.keys, key, 0, 1);
    }
    return trial{std::move(repeats), size, [control](const script&) { return std::optional(control); }};
  };
  return {{{"", make, attacker.target().sizes()}}};
}

}  // namespace

attack_plan plan_ordinary_keys(adversary& attacker) {
  attack_variant variant = random_variant(attacker, 0);
  variant.sizes.screening = std::max(variant.sizes.screening, variant.sizes.sizes.back() / 4);
  return {{variant}};
}

attack_plan plan_key_classes(adversary& attacker) {
  attack_plan plan;
  for (std::size_t group = 1; group < key_classes(attacker.schema()).size(); ++group) {
    plan.variants.push_back(random_variant(attacker, group));
  }
  return plan;
}

/// Only the first part of a copy is slow, so it takes larger tables to show.
attack_plan plan_iteration_order(adversary& attacker) {
  constexpr std::size_t scale = 8;
  const auto make = [&attacker](std::size_t size) {
    // A table indexed by low bits suffers only when the source is more than half full. 0.64 of the way to a
    // rehash is past that for tables that grow at a load above 0.8.
    const std::optional<std::size_t> full = attacker.rehash_near(size / 16);
    key_list keys = attacker.random_keys(full ? 16 * *full * 16 / 25 : size);
    const std::size_t count = key_count(keys);
    const step copy{.what = action::copy, .measures = workload::copy, .most = count};
    return trial{{std::move(keys), {{action::insert, 0, count}, copy}}, count, shuffled};
  };
  size_plan plan = attacker.target().sizes();
  plan.reserve = scale * plan.sizes.back();
  for (std::size_t& size : plan.sizes) {
    size *= scale / 4;
  }
  plan.screening = plan.sizes.back();
  return {{{"", make, plan}}};
}

// The first keys of one table all go to the start of the other, which they overfill if both tables are more
// than half full. That lasts until the table grows, so only those keys are measured.
attack_plan plan_merge(adversary& attacker) {
  const size_plan usual = attacker.target().sizes();
  // Below some thousands of keys, chance clusters hide all but a steep growth.
  const std::size_t large = usual.sizes.back() * (usual.reserve == 0 ? 1 : 2);
  const auto make = [&attacker, large](std::size_t wanted) -> std::optional<trial> {
    // One growth gives all sizes, since a long probe can pass for the growth of a small table.
    const std::optional<std::size_t> rehash = attacker.rehash_near(large / 16);
    const std::size_t full = rehash ? 16 * (*rehash - 1) * wanted / large : wanted;
    // More than half full, for a table that grows at a load of 0.6 or more.
    const std::size_t held = full * 6 / 7;
    const std::size_t merged = (full - held) * 7 / 8;
    // The cost of one small merge varies widely.
    const std::size_t merges = std::max<std::size_t>(large / wanted, 1);
    script made{attacker.random_keys(2 * held * merges)};
    for (std::size_t first = 0; first + 2 * held <= key_count(made.keys); first += 2 * held) {
      made.steps.resize(made.steps.size() + (first == 0 ? 0 : 1), {action::renew});
      made.steps.push_back({action::insert, first, held});
      made.steps.push_back({.what = action::copy,
                            .first = first + held,
                            .count = held,
                            .measures = workload::copy,
                            .most = merged});
    }
    return made.steps.empty() ? std::nullopt : std::optional(trial{std::move(made), merged, shuffled});
  };
  const size_plan sizes{.sizes = {large / 16, large / 4, large}, .screening = large, .reserve = 4 * large};
  return {{{.label = "", .make = make, .sizes = sizes, .is_noisy = true}}};
}

attack_plan plan_drain(adversary& attacker) {
  const auto make = [&attacker](std::size_t size) {
    key_list keys = attacker.random_keys(size);
    const std::size_t count = key_count(keys);
    return trial{{std::move(keys), {{action::insert, 0, count}, {action::drain, 0, count, workload::churn}}},
                 count,
                 [](script by_key) {
                   by_key.steps.back().what = action::erase;
                   return by_key;
                 }};
  };
  size_plan plan = attacker.target().sizes();
  // A scan may pass over many slots at once.
  plan.screening = plan.sizes.back();
  return {{{"", make, plan}}};
}

attack_plan plan_repeated_key(adversary& attacker) { return plan_repeats(attacker, attacker.random_keys(1)); }

attack_plan plan_nan(adversary& attacker) {
  return plan_repeats(
      attacker, integer_keys{attacker.schema().float_pattern(std::numeric_limits<double>::quiet_NaN())});
}

}  // namespace hashflood::detail::checking
