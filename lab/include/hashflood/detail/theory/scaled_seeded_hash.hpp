#pragma once

#include <string>
#include <vector>

#include <hashflood/detail/theory/family_model.hpp>

namespace hashflood::detail {

struct scaled_model {
  std::string id;  ///< In snake_case.
  family_model family;
};

/// Each step of `seeded_hash`, run by the product's own templates on words so narrow that `enumerate_pairs`
/// can try every seed. Each bound is the one that docs/proofs.md gives for that width.
std::vector<scaled_model> scaled_seeded_hash_models();

}  // namespace hashflood::detail
