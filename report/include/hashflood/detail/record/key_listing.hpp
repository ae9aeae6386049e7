#pragma once

#include <cstdint>

#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/record/record.hpp>
#include <hashflood/fixed_hash.hpp>

namespace hashflood::detail {

/// Throws `input_error` when a record cannot hold so many keys.
void require_listable(std::uint64_t count);

/// Each key beside its value. Both are text, because many JSON readers round large numbers.
section key_listing(const fixed_hash& hash, const key_list& keys, key_encoding spelling);

}  // namespace hashflood::detail
