#pragma once

#include <string>

#include <hashflood/detail/attack_catalogue.hpp>

namespace hashflood::detail::checking {

struct evidence;

struct diagnosis {
  std::string cause{};  ///< A clause. Empty unless an experiment confirmed it.
  /// What the attack's row would blame, where the experiments would take too long: in a program.
  std::string likely_cause{};
  std::string seen{};  ///< What the experiments showed, as clauses.
  std::string remedy{};
};

/// Makes the experiments that tell why the trial harmed the subject.
diagnosis diagnose(adversary& attacker, const attack_entry& attack, const attack_variant& variant,
                   const trial& harmful, const evidence& found);

}  // namespace hashflood::detail::checking
