#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <hashflood/uint128.hpp>

namespace hashflood::detail {

/// What to add to each byte of a block.
using byte_differences = std::vector<int>;

/// A polynomial hash, or several with one modulus (up to 2^64).
struct polynomial_family {
  std::span<const std::uint64_t> multipliers;
  uint128 modulus = 0;
};

/// Short nonzero d with Σ dᵢ·a^(length − 1 − i) ≡ 0 for every multiplier a, shortest first, without their
/// negatives. Each dᵢ is a multiple of `unit` and at most `reach` in size.
std::vector<byte_differences> short_relations(const polynomial_family& family, std::size_t length, int unit,
                                              int reach);

/// The block lengths worth trying, in order: 1, 2, 3, … and then in larger steps up to 72.
std::vector<std::size_t> relation_lengths(std::size_t longest);

}  // namespace hashflood::detail
