#include <hashflood/detail/check/step_counter.hpp>

#if defined(__clang__)
#define HASHFLOOD_UNCOUNTED __attribute__((no_sanitize("coverage", "address", "undefined", "thread")))
#else
#define HASHFLOOD_UNCOUNTED \
  __attribute__((no_sanitize_coverage, no_sanitize("address", "undefined", "thread")))
#endif

namespace hashflood::detail {
namespace {

/// The steps so far are the sum of the first two. A count that ends at 0 spares each block a comparison.
struct step_state {
  std::uint64_t steps_past_limit;
  std::uint64_t limit;
  void (*on_limit)();
};

// The initial-exec model keeps a call to the dynamic linker out of every basic block.
[[gnu::tls_model("initial-exec")]] constinit thread_local step_state this_thread{};

}  // namespace

HASHFLOOD_UNCOUNTED std::uint64_t steps_so_far() { return this_thread.steps_past_limit + this_thread.limit; }

HASHFLOOD_UNCOUNTED void limit_steps(std::uint64_t steps, void (*on_limit)()) {
  this_thread = {steps_so_far() - steps, steps, on_limit};
}

// Visible and kept, so that shared libraries and link-time optimisation reach this one counter.
// NOLINTNEXTLINE(bugprone-reserved-identifier): the compiler chooses the name.
extern "C" [[gnu::used, gnu::visibility("default")]] HASHFLOOD_UNCOUNTED void __sanitizer_cov_trace_pc() {
  if (++this_thread.steps_past_limit == 0) [[unlikely]] {
    this_thread.on_limit();
  }
}

}  // namespace hashflood::detail
