#include <algorithm>
#include <array>
#include <atomic>

#if defined(__aarch64__) && defined(__linux__)
#define HASHFLOOD_PMULL_PATH
#include <arm_neon.h>
#include <sys/auxv.h>
#endif

#include <hashflood/detail/hashing/string_digest.hpp>

#include "hashing/x86_paths.hpp"

namespace hashflood::detail {
namespace {

template <auto Multiply>
double_word<64> evaluate_with(string_seed seed, std::string_view bytes) noexcept {
  return long_string_polynomial::evaluate<Multiply>(
      seed, bytes.size(), [bytes](std::size_t at) { return load<std::uint64_t>(&bytes[at]); });
}

#ifdef HASHFLOOD_PMULL_PATH
bool has_pmull() { return (getauxval(AT_HWCAP) & HWCAP_PMULL) != 0; }

// In assembly, because compilers disagree on how one function may enable the intrinsic.
uint128 pmull(std::uint64_t a, std::uint64_t b) {
  uint64x2_t product;
  asm(".arch_extension aes\n\tpmull %0.1q, %1.1d, %2.1d" : "=w"(product) : "w"(a), "w"(b));
  return join_halves(product[1], product[0]);
}
#endif

#ifdef __x86_64__
bool has_pclmul() {
  __builtin_cpu_init();  // A static initialiser may hash before the runtime has done this.
  return static_cast<bool>(__builtin_cpu_supports("pclmul"));
}
bool has_wide_pclmul() { return has_pclmul() && static_cast<bool>(__builtin_cpu_supports("vpclmulqdq")); }
bool has_avx2_pclmul() { return has_wide_pclmul() && static_cast<bool>(__builtin_cpu_supports("avx2")); }
bool has_avx512_pclmul() { return has_wide_pclmul() && static_cast<bool>(__builtin_cpu_supports("avx512f")); }
#endif

constexpr std::array all_paths{
#ifdef __x86_64__
    long_string_path{"avx512", has_avx512_pclmul, evaluate_with_avx512},
    long_string_path{"avx2", has_avx2_pclmul, evaluate_with_avx2},
    long_string_path{"pclmul", has_pclmul, evaluate_with_pclmul},
#endif
#ifdef HASHFLOOD_PMULL_PATH
    long_string_path{"pmull", has_pmull, evaluate_with<pmull>},
#endif
    long_string_path{"portable", [] { return true; }, evaluate_with<carryless_multiply>},
};

double_word<64> choose_path(string_seed seed, std::string_view bytes) noexcept;

// Not a local static: a child that is forked while another thread initialises one would wait for ever.
constinit std::atomic chosen_path = &choose_path;

double_word<64> choose_path(string_seed seed, std::string_view bytes) noexcept {
  const long_string_path& fastest =
      *std::find_if(all_paths.begin(), all_paths.end(), [](const auto& path) { return path.is_supported(); });
  chosen_path.store(fastest.evaluate, std::memory_order_relaxed);
  return fastest.evaluate(seed, bytes);
}

/// Apart from its caller, which would otherwise save registers on the way to a long string too.
[[gnu::noinline]] double_word<64> four_term_digest(string_seed seed, std::string_view bytes) noexcept {
  double_word<64> sum = nh_from_both_ends<0>(seed, bytes) + nh_from_both_ends<1>(seed, bytes);
  sum = sum + nh_from_both_ends<2>(seed, bytes);
  return universal_steps<64>::with_size(sum + nh_from_both_ends<3>(seed, bytes), bytes.size());
}

}  // namespace

std::span<const long_string_path> long_string_paths() { return all_paths; }

double_word<64> other_string_digest(string_seed seed, std::string_view bytes) noexcept {
  if (bytes.size() > long_string_polynomial::block_size) {
    return chosen_path.load(std::memory_order_relaxed)(seed, bytes);
  }
  return bytes.empty() ? universal_steps<64>::nh_term(seed.first<2>(), 0, 0) : four_term_digest(seed, bytes);
}

}  // namespace hashflood::detail
