#include <memory>

#include <sys/mman.h>
#include <unistd.h>

#include <hashflood/detail/guarded/prefault.hpp>

namespace hashflood::detail {

void prefault([[maybe_unused]] void* block, [[maybe_unused]] std::size_t size) noexcept {
#ifdef MADV_POPULATE_WRITE
  // Smaller blocks tend to be reused heap, which is mapped already.
  constexpr std::size_t smallest_block = std::size_t{4} << 20;
  if (size >= smallest_block) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    std::align(page, page, block, size);
    madvise(block, size - size % page, MADV_POPULATE_WRITE);
  }
#endif
}

}  // namespace hashflood::detail
