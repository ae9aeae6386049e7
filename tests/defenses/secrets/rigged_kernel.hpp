#pragma once

#include <cstddef>

namespace hashflood::test {

/// What this program's own `getrandom` and `madvise` do in place of the C library's.
struct rigged_kernel {
  static inline int random_calls = 0;
  /// `getrandom` fails with this, unless it is 0.
  static inline int random_error = 0;
  /// Every other call is interrupted, and the rest give one byte.
  static inline bool trickles = false;
  /// Every byte is 7.
  static inline bool is_predictable = false;
  /// Runs once, inside the next `getrandom`, as a signal handler might.
  static inline void (*interruption)() = nullptr;

  enum class advice { followed, refused, ignored };
  static inline advice memory_advice = advice::followed;
};

}  // namespace hashflood::test
