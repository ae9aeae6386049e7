#include "hashing/x86_paths.hpp"

#ifdef __x86_64__
#include <algorithm>

#include <immintrin.h>

// `long_string_polynomial` with carry-less multiply instructions. The three paths differ in how many pairs of
// words fit in a register. Horner's rule is linear, so the parts of a register are summed only at the end.
// Each function names its own instruction set, which a template cannot do, so that the library needs no
// -march flag.
#define HASHFLOOD_PCLMUL gnu::target("pclmul")
#define HASHFLOOD_AVX2 gnu::target("pclmul,avx2,vpclmulqdq")
#define HASHFLOOD_AVX512 gnu::target("pclmul,avx512f,vpclmulqdq")

namespace hashflood::detail {
namespace {

using polynomial = long_string_polynomial;

constexpr int low_by_low = 0x00;
constexpr int high_by_low = 0x01;
constexpr int high_by_high = 0x11;
constexpr std::size_t row_size = polynomial::lanes * polynomial::pair_size;

inline std::size_t striped_size(std::string_view bytes) {
  return bytes.size() - bytes.size() % polynomial::stripe_size;
}

inline const char* block_at(std::string_view bytes, std::size_t at) {
  return &bytes[std::min(at, bytes.size() - polynomial::block_size)];
}

inline __m128i load_128(const void* at) { return _mm_loadu_si128(static_cast<const __m128i*>(at)); }
inline __m128i from_word(std::uint64_t word) { return _mm_cvtsi64_si128(static_cast<long long>(word)); }

inline __m128i point_and_shifted(string_seed seed, std::size_t point) { return load_128(&seed[point]); }

inline double_word<64> to_words(__m128i sum) {
  return {static_cast<std::uint64_t>(sum[0]), static_cast<std::uint64_t>(sum[1])};
}

[[HASHFLOOD_PCLMUL]] inline __m128i times_point(__m128i sum, __m128i point) {
  return _mm_clmulepi64_si128(sum, point, low_by_low) ^ _mm_clmulepi64_si128(sum, point, high_by_high);
}

[[HASHFLOOD_PCLMUL]] inline __m128i block_sum(string_seed seed, const char* at, std::size_t stride) {
  __m128i sum = _mm_setzero_si128();
#pragma GCC unroll 4
  for (std::size_t pair = 0; pair < polynomial::pairs; ++pair) {
    const __m128i masked = load_128(at + pair * stride) ^ load_128(&seed[2 * pair]);
    sum ^= _mm_clmulepi64_si128(masked, masked, high_by_low);
  }
  return sum;
}

using lane_sums = std::array<uint128, polynomial::lanes>;

[[HASHFLOOD_PCLMUL, gnu::always_inline]] inline __m128i join_lanes(string_seed seed, std::size_t size,
                                                                   const lane_sums& lanes) {
  const __m128i point = point_and_shifted(seed, polynomial::block_point);
  __m128i sum = from_word(size) ^ load_128(lanes.data());
#pragma GCC unroll 3
  for (std::size_t lane = 1; lane < polynomial::lanes; ++lane) {
    sum = times_point(sum, point) ^ load_128(&lanes[lane]);
  }
  return sum;
}

[[HASHFLOOD_PCLMUL]] __m128i stripes_with_pclmul(string_seed seed, std::string_view bytes) {
  const __m128i point = point_and_shifted(seed, polynomial::stripe_point);
  lane_sums lanes{};
  for (std::size_t at = 0; at < striped_size(bytes); at += polynomial::stripe_size) {
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < polynomial::lanes; ++lane) {
      const __m128i block = block_sum(seed, &bytes[at + lane * polynomial::pair_size], row_size);
      lanes[lane] = std::bit_cast<uint128>(times_point(load_128(&lanes[lane]), point) ^ block);
    }
  }
  return join_lanes(seed, bytes.size(), lanes);
}

[[HASHFLOOD_AVX2]] inline __m256i load_256(const void* at) {
  return _mm256_loadu_si256(static_cast<const __m256i_u*>(at));
}

[[HASHFLOOD_AVX2]] inline __m256i multiply_pairs(__m256i pairs) {
  return _mm256_clmulepi64_epi128(pairs, pairs, high_by_low);
}

[[HASHFLOOD_AVX2]] inline __m256i times_point(__m256i sums, __m256i point) {
  return _mm256_clmulepi64_epi128(sums, point, low_by_low) ^
         _mm256_clmulepi64_epi128(sums, point, high_by_high);
}

[[HASHFLOOD_AVX2]] inline __m256i block_halves(string_seed seed, const char* block) {
  return multiply_pairs(load_256(block) ^ load_256(seed.data())) ^
         multiply_pairs(load_256(block + polynomial::block_size / 2) ^ load_256(&seed[polynomial::pairs]));
}

[[HASHFLOOD_AVX2]] inline __m256i two_lanes_at(string_seed seed, const char* at) {
  __m256i sums = _mm256_setzero_si256();
#pragma GCC unroll 4
  for (std::size_t pair = 0; pair < polynomial::pairs; ++pair) {
    sums ^= multiply_pairs(load_256(at + pair * row_size) ^
                           _mm256_broadcastsi128_si256(load_128(&seed[2 * pair])));
  }
  return sums;
}

[[HASHFLOOD_AVX2, gnu::always_inline]] inline __m128i stripes_with_avx2(string_seed seed,
                                                                        std::string_view bytes) {
  const __m256i point = _mm256_broadcastsi128_si256(point_and_shifted(seed, polynomial::stripe_point));
  __m256i front = two_lanes_at(seed, bytes.data());
  __m256i back = two_lanes_at(seed, &bytes[row_size / 2]);
  for (std::size_t at = polynomial::stripe_size; at < striped_size(bytes); at += polynomial::stripe_size) {
    front = times_point(front, point) ^ two_lanes_at(seed, &bytes[at]);
    back = times_point(back, point) ^ two_lanes_at(seed, &bytes[at + row_size / 2]);
  }
  lane_sums lanes;
  _mm256_storeu_si256(reinterpret_cast<__m256i_u*>(lanes.data()), front);
  _mm256_storeu_si256(reinterpret_cast<__m256i_u*>(&lanes[2]), back);
  return join_lanes(seed, bytes.size(), lanes);
}

[[HASHFLOOD_AVX2]] inline __m128i sum_of_parts(__m256i sums) {
  return _mm256_castsi256_si128(sums) ^ _mm256_extracti128_si256(sums, 1);
}

// GCC 12 warns of an uninitialised value inside the unmasked forms of these instructions.
constexpr __mmask16 all_of_16 = 0xFFFF;
constexpr __mmask8 all_of_4 = 0xF;

[[HASHFLOOD_AVX512]] inline __m512i four_of(__m128i pair) {
  return _mm512_maskz_broadcast_i32x4(all_of_16, pair);
}

[[HASHFLOOD_AVX512]] inline __m512i and_three_zeros(__m128i pair) {
  return _mm512_maskz_broadcast_i32x4(all_of_4, pair);
}

[[HASHFLOOD_AVX512]] inline __m128i sum_of_parts(__m512i sums) {
  return sum_of_parts(_mm512_maskz_extracti64x4_epi64(all_of_4, sums, 0) ^
                      _mm512_maskz_extracti64x4_epi64(all_of_4, sums, 1));
}

[[HASHFLOOD_AVX512]] inline __m512i multiply_pairs(__m512i pairs) {
  return _mm512_clmulepi64_epi128(pairs, pairs, high_by_low);
}

[[HASHFLOOD_AVX512]] inline __m512i times_point(__m512i sums, __m512i point) {
  return _mm512_clmulepi64_epi128(sums, point, low_by_low) ^
         _mm512_clmulepi64_epi128(sums, point, high_by_high);
}

[[HASHFLOOD_AVX512]] inline __m512i block_quarters(string_seed seed, const char* block) {
  return multiply_pairs(_mm512_loadu_si512(block) ^ _mm512_loadu_si512(seed.data()));
}

[[HASHFLOOD_AVX512]] inline __m512i four_lanes_at(string_seed seed, const char* stripe) {
  __m512i sums = _mm512_setzero_si512();
#pragma GCC unroll 4
  for (std::size_t pair = 0; pair < polynomial::pairs; ++pair) {
    sums ^= multiply_pairs(_mm512_loadu_si512(stripe + pair * row_size) ^ four_of(load_128(&seed[2 * pair])));
  }
  return sums;
}

[[HASHFLOOD_AVX512, gnu::always_inline]] inline __m128i stripes_with_avx512(string_seed seed,
                                                                            std::string_view bytes) {
  const __m512i point = four_of(point_and_shifted(seed, polynomial::stripe_point));
  __m512i sums = four_lanes_at(seed, bytes.data());
  for (std::size_t at = polynomial::stripe_size; at < striped_size(bytes); at += polynomial::stripe_size) {
    sums = times_point(sums, point) ^ four_lanes_at(seed, &bytes[at]);
  }
  lane_sums lanes;
  _mm512_storeu_si512(lanes.data(), sums);
  return join_lanes(seed, bytes.size(), lanes);
}

}  // namespace

[[HASHFLOOD_PCLMUL]] double_word<64> evaluate_with_pclmul(string_seed seed, std::string_view bytes) noexcept {
  const __m128i point = point_and_shifted(seed, polynomial::block_point);
  __m128i sum = striped_size(bytes) != 0
                    ? stripes_with_pclmul(seed, bytes)
                    : from_word(bytes.size()) ^ block_sum(seed, bytes.data(), polynomial::pair_size);
  for (std::size_t at = std::max(striped_size(bytes), polynomial::block_size); at < bytes.size();
       at += polynomial::block_size) {
    sum = times_point(sum, point) ^ block_sum(seed, block_at(bytes, at), polynomial::pair_size);
  }
  return to_words(sum);
}

[[HASHFLOOD_AVX2]] double_word<64> evaluate_with_avx2(string_seed seed, std::string_view bytes) noexcept {
  const __m256i point = _mm256_broadcastsi128_si256(point_and_shifted(seed, polynomial::block_point));
  __m256i sums = striped_size(bytes) != 0
                     ? _mm256_zextsi128_si256(stripes_with_avx2(seed, bytes))
                     : _mm256_zextsi128_si256(from_word(bytes.size())) ^ block_halves(seed, bytes.data());
  for (std::size_t at = std::max(striped_size(bytes), polynomial::block_size); at < bytes.size();
       at += polynomial::block_size) {
    sums = times_point(sums, point) ^ block_halves(seed, block_at(bytes, at));
  }
  return to_words(sum_of_parts(sums));
}

[[HASHFLOOD_AVX512]] double_word<64> evaluate_with_avx512(string_seed seed, std::string_view bytes) noexcept {
  const __m512i point = four_of(point_and_shifted(seed, polynomial::block_point));
  __m512i sums = striped_size(bytes) != 0
                     ? and_three_zeros(stripes_with_avx512(seed, bytes))
                     : and_three_zeros(from_word(bytes.size())) ^ block_quarters(seed, bytes.data());
  for (std::size_t at = std::max(striped_size(bytes), polynomial::block_size); at < bytes.size();
       at += polynomial::block_size) {
    sums = times_point(sums, point) ^ block_quarters(seed, block_at(bytes, at));
  }
  return to_words(sum_of_parts(sums));
}

}  // namespace hashflood::detail
#endif
