#pragma once

#include <memory>
#include <vector>

#include <hashflood/fixed_hash.hpp>

#include "command.hpp"

namespace hashflood::cli {

/// --hash, --buckets, --multiplier, --word-bits, --start, --modulus, --key and --keys.
std::vector<option> hash_options();

hash_parameters hash_parameters_from(const arguments& given);

/// The hash that --hash names. Without --keys, a key rule picks the kind of key that it applies to.
std::unique_ptr<fixed_hash> hash_from(const arguments& given);

}  // namespace hashflood::cli
