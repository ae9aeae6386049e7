#include "secrets/kernel_random.hpp"

#include <cerrno>
#include <concepts>

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <hashflood/detail/raise.hpp>
#include <hashflood/secret.hpp>

namespace hashflood::detail {
namespace {

/// The kernel may be interrupted, or give less than it was asked for.
template <std::invocable<std::span<std::byte>> Read>
bool read_fully(std::span<std::byte> bytes, Read read_some) {
  while (!bytes.empty()) {
    if (const ssize_t count = read_some(bytes); count > 0) {
      bytes = bytes.subspan(static_cast<std::size_t>(count));
    } else if (count == 0 || errno != EINTR) {
      return false;
    }
  }
  return true;
}

/// Passes the open device to `use`. An ordinary file of that name, as a chroot may hold, is refused.
template <std::predicate<int> Use>
bool with_memory_device(const char* path, unsigned minor_number, Use use) {
  const int device = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
  if (device < 0) {
    return false;
  }
  struct stat status {};
  const bool served = fstat(device, &status) == 0 && S_ISCHR(status.st_mode) &&
                      status.st_rdev == makedev(1, minor_number) && use(device);
  close(device);
  return served;
}

/// /dev/urandom answers even before the kernel has seeded it. /dev/random turns readable only afterwards.
bool wait_until_seeded() {
  return with_memory_device("/dev/random", 8, [](int device) {
    pollfd readable{.fd = device, .events = POLLIN, .revents = 0};
    while (poll(&readable, 1, -1) < 0 && errno == EINTR) {
    }
    return (readable.revents & POLLIN) != 0;
  });
}

bool read_system_call(std::span<std::byte> bytes) {
  return read_fully(bytes, [](std::span<std::byte> rest) { return getrandom(rest.data(), rest.size(), 0); });
}

/// The same generator, for sandboxes that forbid the system call.
bool read_device(std::span<std::byte> bytes) {
  return wait_until_seeded() && with_memory_device("/dev/urandom", 9, [bytes](int device) {
           return read_fully(
               bytes, [device](std::span<std::byte> rest) { return read(device, rest.data(), rest.size()); });
         });
}

}  // namespace

void read_kernel_random(std::span<std::byte> bytes) {
  // Making a standard table neither changes errno nor acts on pthread_cancel, so callers expect neither.
  const int callers_errno = errno;
  int cancel_state = 0;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
  const bool filled = read_system_call(bytes) || read_device(bytes);
  pthread_setcancelstate(cancel_state, nullptr);
  errno = callers_errno;
  if (!filled) {
    raise_error<secret_error>("hashflood cannot draw a secret: both getrandom and /dev/urandom failed");
  }
}

}  // namespace hashflood::detail
