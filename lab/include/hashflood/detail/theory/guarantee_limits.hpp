#pragma once

#include <vector>

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// Where the guarantee of universal hashing ends: a leaked seed, a seed from a small set, observed costs and
/// heavy tails. Each section names its adversary, and its finding passes when the run is as the theory says.
std::vector<section> guarantee_limit_sections(experiment_seed seed);

}  // namespace hashflood::detail
