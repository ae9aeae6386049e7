#pragma once

#include <hashflood/experiment_seed.hpp>

#include "command.hpp"

namespace hashflood::cli {

inline option seed_option() {
  return {"--seed", "N", "The experiment seed; the same seed gives the same keys and counts (default: 1)."};
}

/// The default is fixed, so that two runs of one command can be compared exactly.
inline experiment_seed seed_from(const arguments& given) {
  return experiment_seed{given.number("--seed").value_or(1)};
}

}  // namespace hashflood::cli
