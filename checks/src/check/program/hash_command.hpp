#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "check/process/child.hpp"

namespace hashflood::detail::checking {

/// The values in the output of a hash command that was given so many keys. Throws `measurement_error` if it
/// failed, or printed anything else.
std::vector<std::uint64_t> hashes_printed_by(const child_result& run, std::size_t keys);

}  // namespace hashflood::detail::checking
