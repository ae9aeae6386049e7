#pragma once

#include <cstddef>

namespace hashflood::detail {

/// Asks the kernel to map a large block that is about to be written all over, in one call instead of one
/// fault a page. It is only a hint, and changes no byte.
void prefault(void* block, std::size_t size) noexcept;

}  // namespace hashflood::detail
