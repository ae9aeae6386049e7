// Preloaded into the command, it answers perf_event_open in place of the kernel, whatever the machine has.
// With PRETEND_ERROR it fails with that errno. Else the first PRETEND_WHOLE counters see all of their run,
// and later ones 99% of it.

#include <array>
#include <cerrno>
#include <cstdarg>
#include <cstdint>
#include <cstdlib>

#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace {

long open_pretend_counter() {
  static int opened = 0;
  if (const char* error = std::getenv("PRETEND_ERROR")) {
    errno = std::atoi(error);
    return -1;
  }
  ++opened;
  const char* whole = std::getenv("PRETEND_WHOLE");
  // One counter is only tried, and two measure the start-up. Later runs have keys, and so cost more.
  const std::array<std::uint64_t, 3> reading{opened <= 3 ? 1'000'000U : 2'000'000U, 1000,
                                             whole != nullptr && opened <= std::atoi(whole) ? 1000U : 990U};
  const int file = memfd_create("counter", MFD_CLOEXEC);
  return pwrite(file, reading.data(), sizeof reading, 0) < 0 ? -1 : file;
}

}  // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's name is reserved.
extern "C" long syscall(long number, ...) noexcept {
  if (number == SYS_perf_event_open) {
    return open_pretend_counter();
  }
  std::array<long, 6> words{};
  std::va_list given;
  va_start(given, number);
  for (long& word : words) {
    word = va_arg(given, long);
  }
  va_end(given);
  const auto real = reinterpret_cast<long (*)(long, ...)>(dlsym(RTLD_NEXT, "syscall"));
  return real(number, words[0], words[1], words[2], words[3], words[4], words[5]);
}
