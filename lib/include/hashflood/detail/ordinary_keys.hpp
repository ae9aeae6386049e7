#pragma once

#include <cstddef>

#include <hashflood/experiment_seed.hpp>
#include <hashflood/key_rules.hpp>
#include <hashflood/keys.hpp>

// The controls of every attack. Each function gives distinct keys, or throws `input_error` when the rules
// allow too few.
namespace hashflood::detail {

integer_keys ordinary_integers(std::size_t count, unsigned key_bits, experiment_seed seed);

/// Strings of about 16 bytes, as far as the rules allow.
string_keys ordinary_strings(std::size_t count, const key_rules& rules, experiment_seed seed);

key_list ordinary_keys(key_kind kind, std::size_t count, const key_rules& rules, experiment_seed seed);

/// Random keys in the number, and for strings of the lengths, of the distinct keys `crafted`.
key_list matched_control(const key_list& crafted, const key_rules& rules, experiment_seed seed);

}  // namespace hashflood::detail
