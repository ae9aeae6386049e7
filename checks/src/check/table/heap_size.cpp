#include "check/table/heap_size.hpp"

#include <algorithm>

#include <malloc.h>

// A sanitizer replaces malloc, and keeps its own count.
// NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizers choose the name.
extern "C" [[gnu::weak]] std::size_t __sanitizer_get_current_allocated_bytes();

namespace hashflood::detail::checking {

bool is_sanitized() { return __sanitizer_get_current_allocated_bytes != nullptr; }

std::size_t allocated_bytes() {
  if (is_sanitized()) {
    return __sanitizer_get_current_allocated_bytes();
  }
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
#else
  return 0;
#endif
}

std::size_t allocated_since(std::size_t before) { return std::max(allocated_bytes(), before) - before; }

}  // namespace hashflood::detail::checking
