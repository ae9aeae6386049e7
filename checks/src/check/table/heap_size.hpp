#pragma once

#include <cstddef>

namespace hashflood::detail::checking {

/// The bytes that `malloc` has handed out and not got back; 0 where the allocator does not tell.
std::size_t allocated_bytes();

/// Whether a sanitizer has replaced `malloc`.
bool is_sanitized();

/// How far `allocated_bytes()` has risen since it was `before`.
std::size_t allocated_since(std::size_t before);

}  // namespace hashflood::detail::checking
