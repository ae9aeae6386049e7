#pragma once

#include <hashflood/detail/theory/claims.hpp>
#include <hashflood/detail/theory/family_model.hpp>

// Each family on the user's parameters. The defaults are small enough to enumerate, or with `sample` of full
// size. A sound model runs the library's own class; a broken one, which that class refuses, its bare formula.
namespace hashflood::detail {

family_model carter_wegman_model(const claim_settings& given);
family_model k_independent_model(const claim_settings& given);
family_model dot_product_model(const claim_settings& given);
family_model string_dot_product_model(const claim_settings& given);
family_model multiply_shift_model(const claim_settings& given);
family_model multiply_add_shift_model(const claim_settings& given);
family_model tabulation_model(const claim_settings& given);
family_model random_oracle_model(const claim_settings& given);
family_model linear_model(const claim_settings& given);

}  // namespace hashflood::detail
