#include <algorithm>
#include <array>
#include <new>
#include <utility>

#include <openssl/rand.h>
#include <pthread.h>
#include <sys/mman.h>

#include <hashflood/secret.hpp>

// A call to OpenSSL costs as much as making dozens of tables, so each thread keeps a reserve of its output.
// A forked child must not hand out what its parent will. The reserve therefore lives in pages that the kernel
// zeroes in a child, which covers `_Fork` and `clone` too, and a fork handler empties it on systems without
// that feature. A thread that has no reserve, or has already released it, asks OpenSSL every time.
namespace hashflood {
namespace {

void generate_secrets(std::span<std::uint64_t> words) {
  // Failure is 0 or -1.
  if (RAND_priv_bytes_ex(nullptr, reinterpret_cast<unsigned char*>(words.data()), words.size_bytes(), 0) !=
      1) {
    throw secret_error("OpenSSL's random generator failed, so no secret can be drawn");
  }
}

/// All zeros is the empty state.
struct secret_reserve {
  static constexpr std::size_t capacity = 2047;  // With `left`, 16 KiB.

  std::size_t left;
  std::array<std::uint64_t, capacity> words;

  /// Erases what it hands out, so that a later leak of the reserve reveals no table's seed.
  void take(std::span<std::uint64_t> out) {
    left -= out.size();
    const std::span<std::uint64_t> taken = std::span(words).subspan(left, out.size());
    std::copy(taken.begin(), taken.end(), out.begin());
    std::fill(taken.begin(), taken.end(), 0);
  }

  void refill() {
    left = 0;
    generate_secrets(words);
    left = capacity;
  }
};

// A plain pointer has no destructor, so it stays usable while other objects are destroyed at thread exit.
thread_local secret_reserve* thread_reserve = nullptr;
thread_local bool reserve_was_requested = false;

void empty_reserve_in_child() {
  if (thread_reserve != nullptr) {
    *thread_reserve = {};
  }
}

class reserve_mapping {
 public:
  reserve_mapping() {
    static const bool handles_fork = pthread_atfork(nullptr, nullptr, empty_reserve_in_child) == 0;
    if (!handles_fork) {
      return;
    }
    void* pages = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) {
      return;
    }
#ifdef MADV_WIPEONFORK
    madvise(pages, size, MADV_WIPEONFORK);
    madvise(pages, size, MADV_DONTDUMP);
#endif
    thread_reserve = new (pages) secret_reserve{};
  }

  reserve_mapping(const reserve_mapping&) = delete;
  reserve_mapping& operator=(const reserve_mapping&) = delete;

  ~reserve_mapping() {
    if (thread_reserve != nullptr) {
      munmap(std::exchange(thread_reserve, nullptr), size);
    }
  }

 private:
  static constexpr std::size_t size = sizeof(secret_reserve);
};

[[gnu::noinline]] void refill_and_take(std::span<std::uint64_t> words) {
  if (!std::exchange(reserve_was_requested, true)) {
    thread_local const reserve_mapping mapping;
  }
  if (thread_reserve == nullptr || words.size() > secret_reserve::capacity) {
    generate_secrets(words);
    return;
  }
  thread_reserve->refill();
  thread_reserve->take(words);
}

}  // namespace

void detail::fill_with_secrets(std::span<std::uint64_t> words) {
  if (secret_reserve* reserve = thread_reserve; reserve != nullptr && reserve->left >= words.size()) {
    reserve->take(words);
  } else {
    refill_and_take(words);
  }
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): models bit_source.
std::uint64_t secret_source::next() { return detail::draw_words<1>(*this)[0]; }

}  // namespace hashflood
