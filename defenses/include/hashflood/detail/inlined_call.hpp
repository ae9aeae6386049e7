#pragma once

#include <utility>

// Lookups and inserts are a tenth to a third faster when they are inlined, and too large for a compiler to
// choose that unasked. Clang can be forced. GCC refuses to compile a forced inline into a caller that has
// another `target("arch=…")`, so there no function that users call is forced, and hints do the work.
#ifdef __clang__
#define HASHFLOOD_ENTRY_POINT [[gnu::always_inline]]
#else
#define HASHFLOOD_ENTRY_POINT
#endif

namespace hashflood::detail {

/// GCC doubles its limit on the size of what it inlines if a constant argument would settle a
/// `__builtin_constant_p`, and again if it would settle the length of a loop. Inlined, both tests vanish.
template <auto* Function, class... Arguments>
HASHFLOOD_ENTRY_POINT inline decltype(auto) call_with_hints(unsigned rounds, Arguments&&... arguments) {
  for (unsigned round = 0; round < rounds; ++round) {
    asm("");
  }
  if (__builtin_constant_p(rounds)) {
    asm("");
  }
  return Function(std::forward<Arguments>(arguments)...);
}

/// Calls `Function`, which is `always_inline`. An entry point does nothing else, so that it is merged into
/// its caller before `Function` makes it large.
template <auto* Function, class... Arguments>
[[gnu::always_inline]] inline decltype(auto) call_inlined(Arguments&&... arguments) {
  return call_with_hints<Function>(2, std::forward<Arguments>(arguments)...);
}

}  // namespace hashflood::detail
