#pragma once

#include <span>
#include <vector>

#include <hashflood/detail/check/key_views.hpp>

namespace hashflood::detail::checking {

/// The whole key, and then each field of a composite one. Throws `input_error` for bad rules.
std::vector<key_view> views_of(std::span<const field_type> fields, const key_rules& rules,
                               experiment_seed seed);

/// The keys of the whole view for which these stand.
key_list whole_keys(const key_view& view, const key_list& keys);

}  // namespace hashflood::detail::checking
