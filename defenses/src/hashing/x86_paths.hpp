#pragma once

#include <hashflood/detail/hashing/string_digest.hpp>

#ifdef __x86_64__
namespace hashflood::detail {

double_word<64> evaluate_with_pclmul(string_seed seed, std::string_view bytes) noexcept;
double_word<64> evaluate_with_avx2(string_seed seed, std::string_view bytes) noexcept;
double_word<64> evaluate_with_avx512(string_seed seed, std::string_view bytes) noexcept;

}  // namespace hashflood::detail
#endif
