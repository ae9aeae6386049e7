#pragma once

#include <concepts>

// Runs a loop compiled for the widest vectors that this processor has, so that builds need no -march flag.
// The compiler vectorises; the source is the same for every width, and so are the results. At -O2 the loop
// needs a constant trip count and arrays that cannot overlap.
namespace hashflood::detail {

#if defined(__x86_64__)

template <std::invocable Kernel>
[[gnu::target("avx512f,avx512dq,avx512vl,avx512bw"), gnu::flatten]] void run_with_avx512(
    const Kernel& kernel) {
  kernel();
}

template <std::invocable Kernel>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Kernel& kernel) {
  kernel();
}

template <std::invocable Kernel>
void run_vectorised(const Kernel& kernel) {
  if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512bw")) {
    run_with_avx512(kernel);
  } else if (__builtin_cpu_supports("avx2")) {
    run_with_avx2(kernel);
  } else {
    kernel();
  }
}

#else

template <std::invocable Kernel>
void run_vectorised(const Kernel& kernel) {
  kernel();
}

#endif

}  // namespace hashflood::detail
