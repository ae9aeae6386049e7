#include "check/attack_lists.hpp"

#include <algorithm>

namespace hashflood::detail::checking {

void require_attacks(std::vector<attack_entry> attacks, std::optional<key_kind> kind,
                     std::span<const std::string> names) {
  std::erase_if(attacks, [kind](const attack_entry& each) { return kind && each.kind && each.kind != kind; });
  for (const std::string& name : names) {
    find_attack(attacks, name);
  }
}

bool is_among(const attack_entry& attack, std::span<const std::string> names) {
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string& name) { return attack.is_called(name); });
}

std::vector<attack_entry> attacks_on(std::vector<attack_entry> attacks, const key_schema& schema) {
  std::erase_if(attacks, [&](const attack_entry& each) {
    return each.kind.value_or(schema.kind()) != schema.kind() || !each.for_subject->suits(schema) ||
           (schema.form == key_form::composite && each.for_subject->scope == attack_scope::each_field);
  });
  return attacks;
}

attack_entry replay_attack(key_list keys) {
  const auto plan = [keys = std::move(keys)](adversary& attacker) {
    return attack_plan{{thinned_variant("", keys, attacker)}};
  };
  return {.name = "replay",
          .summary = "the keys that a failure saved",
          .for_subject = subject_test{.plan = plan, .cause = "", .scope = attack_scope::whole_key}};
}

attack_entry own_keys_attack(key_list keys) {
  attack_entry attack = replay_attack(std::move(keys));
  attack.name = "own-keys";
  return attack;
}

}  // namespace hashflood::detail::checking
