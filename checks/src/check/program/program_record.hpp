#pragma once

#include <span>
#include <string>
#include <vector>

#include "check/program/defense_signs.hpp"
#include "check/runner.hpp"

namespace hashflood::detail::checking {

struct program_findings {
  std::span<const attack_entry> attacks;  ///< Those that were to run.
  key_schema widest;                      ///< The keys that the program was found to take.
  std::vector<attack_result> results{};
  std::string calibration_error{};
  std::optional<defense_signs> defense{};  ///< Only after a pass.
};

/// Rows and findings are named after their attack alone, so that the records of shards can be joined. Saves
/// the keys of each failure.
record program_record(const program_request& request, const metered_program& program,
                      const program_findings& findings);

}  // namespace hashflood::detail::checking
