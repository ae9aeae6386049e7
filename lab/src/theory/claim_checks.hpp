#pragma once

#include <hashflood/detail/theory/claims.hpp>

// The `check` of each row of the claim catalogue.
namespace hashflood::detail::claim {

section worked_values(const claim_settings& given);

// families/family_claims.cpp
section carter_wegman_pairs(const claim_settings& given);
section dot_product_pairs(const claim_settings& given);
section string_dot_product_pairs(const claim_settings& given);
section multiply_shift_pairs(const claim_settings& given);
section multiply_add_shift_pairs(const claim_settings& given);
section tabulation_pairs(const claim_settings& given);
section k_independent_pairs(const claim_settings& given);
section random_oracle_pairs(const claim_settings& given);
section linear_pairs(const claim_settings& given);
section seeded_hash_pairs(const claim_settings& given);
section siphash13_pairs(const claim_settings& given);
section siphash24_pairs(const claim_settings& given);

// families/traps.cpp
section composite_modulus(const claim_settings& given);
section small_prime(const claim_settings& given);
section low_bits(const claim_settings& given);
section modulo_bias(const claim_settings& given);
section trailing_zeros(const claim_settings& given);

// tables/chaining_claims.cpp
section direct_addressing(const claim_settings& given);
section chaining(const claim_settings& given);
section universal_chaining(const claim_settings& given);
section rehashing(const claim_settings& given);

// tables/probing_claims.cpp
section open_addressing(const claim_settings& given);
section probe_sequences(const claim_settings& given);
section deletion_markers(const claim_settings& given);

// tables/container_claims.cpp
section perfect_hashing(const claim_settings& given);
section skip_list(const claim_settings& given);

// limits/
section small_families(const claim_settings& given);
section leaked_seed(const claim_settings& given);
section small_seed_set(const claim_settings& given);
section observed_costs(const claim_settings& given);
section heavy_tails(const claim_settings& given);

}  // namespace hashflood::detail::claim
