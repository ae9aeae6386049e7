#pragma once

#include <cstdint>
#include <string>

#include "check/program/metered_program.hpp"

namespace hashflood::detail::checking {

/// What exact counts of a program's work on ordinary keys say about its defense.
struct defense_signs {
  enum class finding : std::uint8_t { unknown, may_have_a_secret, tree, none };

  finding found = finding::unknown;
  std::string sentence{};
};

/// Takes two runs under valgrind, and six more if those repeat to the instruction.
defense_signs look_for_a_defense(const metered_program& program);

}  // namespace hashflood::detail::checking
