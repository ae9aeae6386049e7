#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include <hashflood/detail/battery/key_domain.hpp>

// The blind attacks of a check: key sets that are made without a look at the subject, so no seed can be
// the reason that they work.
namespace hashflood::detail {

/// One variant of an attack, such as one stride.
struct key_recipe {
  std::string label;
  /// Up to `count` keys. Callers pass them through `allowed_keys`.
  std::function<key_list(std::size_t count)> make;
  /// Set only where random keys of the same lengths would be no fair control.
  std::function<key_list(std::size_t count)> control{};
};

using key_recipes = std::vector<key_recipe>;

/// An attack's name, and for the bug report what its success means.
struct attack_notes {
  std::string name;
  std::string cause;
  std::string remedy;
};

struct battery_attack {
  attack_notes notes;
  key_recipes recipes;
};

/// The attacks for this kind of key, those with the most specific cause first.
std::vector<battery_attack> battery_for(const key_domain& space, experiment_seed seed);

/// No key set is larger, so a set of long keys has fewer of them.
inline constexpr std::size_t key_set_bytes = std::size_t{12} << 20;

inline constexpr const char* use_a_secret_hash =
    "Hash every key, whole, with a secret drawn at run time: hashflood::seeded_hash, or SipHash.";

}  // namespace hashflood::detail
