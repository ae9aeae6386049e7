#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <memory>

#include <sched.h>
#include <sys/mman.h>

#include <hashflood/secret.hpp>

#include "secrets/chacha20.hpp"
#include "secrets/kernel_random.hpp"

// Secrets come from the kernel's CSPRNG. A system call costs as much as making a dozen tables, so 32 of its
// bytes key ChaCha20, which fills a reserve for the next draws.
//
// A draw must work at any time and in any process, which rules out most ways to keep that reserve:
//
// - It has no constructor, destructor, exit handler or fork handler, and is not thread-local. Nothing can
//   therefore run too early, too late, or after a plugin's code is gone. It lies in static storage, which
//   leaves with the plugin.
// - The kernel zeroes it in every child, however that was made and whatever its process id. All zeros means
//   empty and unlocked. Where the kernel cannot do that, there is no reserve.
// - Nobody waits for it. There is one per processor, and whoever finds it in use asks the kernel directly.
namespace hashflood {
namespace {

class alignas(64) secret_reserve {
 public:
  static constexpr std::size_t capacity = 16 * detail::chacha_batch_bytes / sizeof(std::uint64_t);

  /// Fills `out`, which must fit in the reserve, unless another thread or an interrupted draw is in the way.
  bool try_to_take(std::span<std::uint64_t> out) {
    if (__atomic_exchange_n(&in_use_, true, __ATOMIC_ACQUIRE)) {
      return false;
    }
    const auto unlock = [](secret_reserve* self) {
      __atomic_store_n(&self->in_use_, false, __ATOMIC_RELEASE);
    };
    const std::unique_ptr<secret_reserve, decltype(unlock)> lock(this, unlock);
    const std::size_t had = left_;
    const std::size_t left = (had >= out.size() ? had : refill()) - out.size();
    // What is handed out is erased, so that a later leak of the reserve reveals no table's seed.
    std::copy_n(words_.data() + left, out.size(), out.begin());
    std::fill_n(words_.data() + left, out.size(), 0);

    // If a signal handler forked just now, this may be the child, and what it read is not to be trusted.
    std::atomic_signal_fence(std::memory_order_seq_cst);
    left_ = left;
    std::atomic_signal_fence(std::memory_order_seq_cst);
    if (!__atomic_load_n(&in_use_, __ATOMIC_RELAXED)) {
      left_ = 0;
      return false;
    }
    return true;
  }

 private:
  [[gnu::noinline]] std::size_t refill() {
    detail::chacha_key key;
    detail::read_kernel_random(std::as_writable_bytes(std::span(key)));
    detail::chacha20_stream(key, std::as_writable_bytes(std::span(words_)));
    explicit_bzero(key.data(), sizeof key);
    return capacity;
  }

  std::array<std::uint64_t, capacity> words_;
  std::size_t left_;
  bool in_use_;  // Not a std::atomic, which would need a constructor.
};

/// More processors than this share. A reserve that is never used takes no memory.
constexpr std::size_t reserve_count = 64;
constexpr std::size_t largest_page = std::size_t{64} << 10;
constexpr std::size_t reserve_bytes =
    (reserve_count * sizeof(secret_reserve) / largest_page + 1) * largest_page;

/// Has room to start the reserves at a page of their own, whichever way the loader aligns it.
constinit std::array<std::byte, reserve_bytes + largest_page> reserve_storage{};

secret_reserve* all_reserves() {
  const auto address = reinterpret_cast<std::uintptr_t>(reserve_storage.data());
  return reinterpret_cast<secret_reserve*>(&reserve_storage[-address % largest_page]);
}

enum class child_wiping : char { not_asked_yet, on, unavailable };
constinit std::atomic<child_wiping> wiping = child_wiping::not_asked_yet;

/// Threads that race here do the same thing twice, which is harmless.
[[gnu::noinline]] child_wiping ask_for_wiping() {
  const int callers_errno = errno;
  constexpr int no_such_advice = -1;  // Some emulators claim to follow any advice, and follow none.
  const bool on = madvise(all_reserves(), reserve_bytes, no_such_advice) != 0 &&
                  madvise(all_reserves(), reserve_bytes, MADV_WIPEONFORK) == 0;
  madvise(all_reserves(), reserve_bytes, MADV_DONTDUMP);
  errno = callers_errno;
  return wiping = on ? child_wiping::on : child_wiping::unavailable;
}

bool take_from_reserve(std::span<std::uint64_t> words) {
  const child_wiping known = wiping.load(std::memory_order_acquire);
  return (known == child_wiping::not_asked_yet ? ask_for_wiping() : known) == child_wiping::on &&
         words.size() <= secret_reserve::capacity &&
         all_reserves()[static_cast<unsigned>(sched_getcpu()) % reserve_count].try_to_take(words);
}

}  // namespace

void detail::fill_with_secrets(std::span<std::uint64_t> words) {
  if (!take_from_reserve(words)) {
    read_kernel_random(std::as_writable_bytes(words));
  }
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): models bit_source.
std::uint64_t secret_source::next() { return detail::draw_words<1>(*this)[0]; }

}  // namespace hashflood
