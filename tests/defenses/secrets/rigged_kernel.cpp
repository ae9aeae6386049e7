#include "rigged_kernel.hpp"

#include <cerrno>
#include <cstring>
#include <utility>

#include <sys/mman.h>
#include <sys/random.h>
#include <sys/syscall.h>
#include <unistd.h>

using hashflood::test::rigged_kernel;

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved.

ssize_t getrandom(void* bytes, std::size_t size, unsigned flags) {
  ++rigged_kernel::random_calls;
  if (auto* interruption = std::exchange(rigged_kernel::interruption, nullptr)) {
    interruption();
  }
  const bool is_interrupted = rigged_kernel::trickles && rigged_kernel::random_calls % 2 == 1;
  if (rigged_kernel::random_error != 0 || is_interrupted) {
    errno = is_interrupted ? EINTR : rigged_kernel::random_error;
    return -1;
  }
  size = rigged_kernel::trickles ? 1 : size;
  if (rigged_kernel::is_predictable) {
    std::memset(bytes, 7, size);
    return static_cast<ssize_t>(size);
  }
  return syscall(SYS_getrandom, bytes, size, flags);
}

int madvise(void* address, std::size_t size, int advice) noexcept {
  if (rigged_kernel::memory_advice == rigged_kernel::advice::followed) {
    return static_cast<int>(syscall(SYS_madvise, address, size, advice));
  }
  errno = EINVAL;
  return rigged_kernel::memory_advice == rigged_kernel::advice::ignored ? 0 : -1;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
