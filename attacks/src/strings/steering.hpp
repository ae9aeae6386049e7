#pragma once

#include <cstddef>
#include <string>

#include <hashflood/craft.hpp>

// Completes a key so that it falls in the bucket that the user chose.
namespace hashflood::detail {

/// The letters that it takes. Throws `attack_obstacle` when the rules leave no room for them.
std::size_t steering_bytes(const fixed_hash& hash, const key_rules& rules);

/// A key of `length` bytes that starts with `head` and falls in the request's bucket.
std::string steered_key(const fixed_hash& hash, craft_request request, std::string head, std::size_t length);

}  // namespace hashflood::detail
