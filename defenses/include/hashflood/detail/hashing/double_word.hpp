#pragma once

#include <cstdint>

#include <hashflood/detail/bits.hpp>

namespace hashflood::detail {

/// A number of two words of `Bits` bits, with arithmetic modulo 2^(2·Bits).
///
/// GCC keeps a `uint128` in a fixed pair of registers and spills it freely, which shows in the time of a
/// lookup. So on x86-64 it is given the instructions.
template <unsigned Bits>
struct double_word {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  static constexpr double_word of(uint128 value) {
    return {low_half(value) & low_mask(Bits), low_half(value >> Bits) & low_mask(Bits)};
  }

  constexpr uint128 value() const { return uint128{high} << Bits | low; }

  [[gnu::always_inline]] static double_word product(std::uint64_t a, std::uint64_t b) {
#if defined(__x86_64__) && !defined(__clang__)
    if constexpr (Bits == 64) {
      double_word result;
      asm("mul{q} %3" : "=a"(result.low), "=d"(result.high) : "%0"(a), "rm"(b) : "cc");
      return result;
    }
#endif
    return of(uint128{a} * b);
  }

  [[gnu::always_inline]] friend double_word operator+(double_word a, double_word b) {
#if defined(__x86_64__) && !defined(__clang__)
    if constexpr (Bits == 64) {
      asm("add{q %2, %0| %0, %2}\n\tadc{q %3, %1| %1, %3}"
          : "+&r"(a.low), "+r"(a.high)
          : "rme"(b.low), "rme"(b.high)
          : "cc");
      return a;
    }
#endif
    return of(a.value() + b.value());
  }

  friend constexpr bool operator==(double_word, double_word) = default;
};

}  // namespace hashflood::detail
