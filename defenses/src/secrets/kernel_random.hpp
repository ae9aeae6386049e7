#pragma once

#include <cstddef>
#include <span>

namespace hashflood::detail {

/// Fills `bytes` from the kernel's CSPRNG, or throws `secret_error`. It takes no lock and allocates nothing.
void read_kernel_random(std::span<std::byte> bytes);

}  // namespace hashflood::detail
