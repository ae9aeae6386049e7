#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include <hashflood/detail/check/attack_plan.hpp>

// Where a fault depends on a constant that is not known, each candidate for the constant gives a family of
// keys. There are too many families to judge them all, so a few keys of each are tried on the adversary's
// copy, and only the costliest family becomes a variant.
namespace hashflood::detail::checking {

struct key_families {
  std::size_t count = 0;
  /// Appends members `first` to `first + keys` of a family. Those of all families must be about equally long.
  std::function<void(std::size_t family, std::size_t first, std::size_t keys, key_list& out)> append;
  std::function<std::string(std::size_t family)> label;
};

/// Adds no variant if no family has keys within the rules, or none shows a collision. For a program it adds
/// the first families instead, as many as a limited number of runs can screen.
void add_costliest_family(attack_plan& plan, const adversary& attacker, const key_families& families);

}  // namespace hashflood::detail::checking
