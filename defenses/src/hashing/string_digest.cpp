#include <algorithm>
#include <array>

#include <hashflood/detail/hashing/string_digest.hpp>

#include "hashing/x86_paths.hpp"

namespace hashflood::detail {
namespace {

std::uint64_t evaluate_portably(string_seed seed, std::string_view bytes) {
  return long_string_polynomial::evaluate(
      seed, bytes.size(), [bytes](std::size_t at) { return load<std::uint64_t>(&bytes[at]); });
}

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
    long_string_path{"portable", [] { return true; }, evaluate_portably},
};

}  // namespace

std::span<const long_string_path> long_string_paths() { return all_paths; }

double_word<64> longer_string_digest(string_seed seed, std::string_view bytes) noexcept {
  const std::size_t size = bytes.size();
  if (size <= long_string_polynomial::block_size) {
    return universal_steps<64>::with_size(nh_at_depth<0>(seed, bytes) + nh_at_depth<8>(seed, bytes) +
                                              nh_at_depth<16>(seed, bytes) + nh_at_depth<24>(seed, bytes),
                                          size);
  }
  static const auto evaluate = std::find_if(all_paths.begin(), all_paths.end(), [](const auto& path) {
                                 return path.is_supported();
                               })->evaluate;
  return {evaluate(seed, bytes), size};
}

}  // namespace hashflood::detail
