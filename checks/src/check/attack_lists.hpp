#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <hashflood/detail/attack_catalogue.hpp>

// Which attacks a check runs.
namespace hashflood::detail::checking {

/// Throws `input_error` for a name that no attack on this kind of key has. Unset: any kind.
void require_attacks(std::vector<attack_entry> attacks, std::optional<key_kind> kind,
                     std::span<const std::string> names);

bool is_among(const attack_entry& attack, std::span<const std::string> names);

/// Those that make sense for such keys.
std::vector<attack_entry> attacks_on(std::vector<attack_entry> attacks, const key_schema& schema);

/// Runs keys that a failure saved.
attack_entry replay_attack(key_list keys);
/// Runs the keys of a user's file.
attack_entry own_keys_attack(key_list keys);

}  // namespace hashflood::detail::checking
