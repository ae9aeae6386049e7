#include "hashing/x86_paths.hpp"

#ifdef __x86_64__
#include <immintrin.h>

// `long_string_polynomial` with carry-less multiply instructions. Sums stay unreduced in 128 bits: to
// multiply one by a point, its low word is multiplied by the point and its high word by point·x^64. The three
// paths differ in how many of a stripe's four lanes fit in a register. Each function names its own
// instruction set, which a template cannot do, so that the library needs no -march flag.
namespace hashflood::detail {
namespace {

using polynomial = long_string_polynomial;

constexpr int low_by_low = 0x00;
constexpr int high_by_low = 0x01;
constexpr int high_by_high = 0x11;
constexpr std::size_t row_size = polynomial::lanes * polynomial::pair_size;
constexpr int xor_of_three = 0x96;

inline __m128i load_pair(const void* at) { return _mm_loadu_si128(static_cast<const __m128i*>(at)); }

inline __m128i from_word(std::uint64_t word) { return _mm_cvtsi64_si128(static_cast<long long>(word)); }

/// Leaves the remainder in the low word.
[[gnu::target("pclmul")]] inline __m128i reduce_sum(__m128i sum) {
  const __m128i modulus = from_word(polynomial::modulus);
  const __m128i folded = _mm_clmulepi64_si128(sum, modulus, high_by_low);
  return sum ^ folded ^ _mm_clmulepi64_si128(folded, modulus, high_by_low);
}

[[gnu::target("pclmul")]] inline __m128i point_and_shifted(std::uint64_t point) {
  return _mm_unpacklo_epi64(from_word(point), reduce_sum(_mm_slli_si128(from_word(point), 8)));
}

[[gnu::target("pclmul")]] inline __m128i times_point(__m128i sum, __m128i point) {
  return _mm_clmulepi64_si128(sum, point, low_by_low) ^ _mm_clmulepi64_si128(sum, point, high_by_high);
}

[[gnu::target("pclmul")]] inline __m128i block_sum(string_seed seed, const char* at, std::size_t stride) {
  __m128i sum = _mm_setzero_si128();
#pragma GCC unroll 4
  for (std::size_t pair = 0; pair < polynomial::pairs; ++pair) {
    const __m128i masked = load_pair(at + pair * stride) ^ load_pair(&seed[2 * pair]);
    sum ^= _mm_clmulepi64_si128(masked, masked, high_by_low);
  }
  return sum;
}

using lane_sums = std::array<uint128, polynomial::lanes>;

/// Joins the lanes, and the blocks that follow the last stripe.
[[gnu::target("pclmul"), gnu::always_inline]] inline std::uint64_t join_blocks(string_seed seed,
                                                                               std::string_view bytes,
                                                                               const lane_sums& lanes) {
  const std::size_t size = bytes.size();
  const __m128i point = point_and_shifted(seed[polynomial::block_point]);
  __m128i sum = from_word(size);
  if (size >= polynomial::stripe_size) {
    for (const uint128& lane : lanes) {
      sum = times_point(sum, point) ^ load_pair(&lane);
    }
  }
  for (std::size_t at = size - size % polynomial::stripe_size; at < size; at += polynomial::block_size) {
    const char* block = &bytes[std::min(at, size - polynomial::block_size)];
    sum = times_point(sum, point) ^ block_sum(seed, block, polynomial::pair_size);
  }
  return static_cast<std::uint64_t>(_mm_cvtsi128_si64(reduce_sum(sum)));
}

}  // namespace

[[gnu::target("pclmul")]] std::uint64_t evaluate_with_pclmul(string_seed seed, std::string_view bytes) {
  const __m128i point = point_and_shifted(seed[polynomial::stripe_point]);
  lane_sums lanes{};
  for (std::size_t at = 0; at + polynomial::stripe_size <= bytes.size(); at += polynomial::stripe_size) {
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < polynomial::lanes; ++lane) {
      const __m128i block = block_sum(seed, &bytes[at + lane * polynomial::pair_size], row_size);
      lanes[lane] = std::bit_cast<uint128>(times_point(load_pair(&lanes[lane]), point) ^ block);
    }
  }
  return join_blocks(seed, bytes, lanes);
}

[[gnu::target("pclmul,avx2,vpclmulqdq")]] std::uint64_t evaluate_with_avx2(string_seed seed,
                                                                           std::string_view bytes) {
  const __m256i point = _mm256_broadcastsi128_si256(point_and_shifted(seed[polynomial::stripe_point]));
  lane_sums lanes{};
  for (std::size_t at = 0; at + polynomial::stripe_size <= bytes.size(); at += polynomial::stripe_size) {
#pragma GCC unroll 2
    for (std::size_t lane = 0; lane < polynomial::lanes; lane += 2) {
      auto* two_lanes = reinterpret_cast<__m256i_u*>(&lanes[lane]);
      const __m256i before = _mm256_loadu_si256(two_lanes);
      __m256i sum = _mm256_setzero_si256();
#pragma GCC unroll 4
      for (std::size_t pair = 0; pair < polynomial::pairs; ++pair) {
        const char* row = &bytes[at + pair * row_size + lane * polynomial::pair_size];
        const __m256i masked = _mm256_loadu_si256(reinterpret_cast<const __m256i_u*>(row)) ^
                               _mm256_broadcastsi128_si256(load_pair(&seed[2 * pair]));
        sum ^= _mm256_clmulepi64_epi128(masked, masked, high_by_low);
      }
      _mm256_storeu_si256(two_lanes, sum ^ _mm256_clmulepi64_epi128(before, point, low_by_low) ^
                                         _mm256_clmulepi64_epi128(before, point, high_by_high));
    }
  }
  return join_blocks(seed, bytes, lanes);
}

[[gnu::target("pclmul,avx512f,vpclmulqdq")]] std::uint64_t evaluate_with_avx512(string_seed seed,
                                                                                std::string_view bytes) {
  // GCC 12 warns of an uninitialised value inside the unmasked broadcast.
  constexpr __mmask16 all = 0xFFFF;
  const __m512i point = _mm512_maskz_broadcast_i32x4(all, point_and_shifted(seed[polynomial::stripe_point]));
  __m512i sums = _mm512_setzero_si512();
  for (std::size_t at = 0; at + polynomial::stripe_size <= bytes.size(); at += polynomial::stripe_size) {
    __m512i blocks = _mm512_setzero_si512();
#pragma GCC unroll 4
    for (std::size_t pair = 0; pair < polynomial::pairs; ++pair) {
      const __m512i masked = _mm512_loadu_si512(&bytes[at + pair * row_size]) ^
                             _mm512_maskz_broadcast_i32x4(all, load_pair(&seed[2 * pair]));
      blocks ^= _mm512_clmulepi64_epi128(masked, masked, high_by_low);
    }
    sums = _mm512_ternarylogic_epi64(blocks, _mm512_clmulepi64_epi128(sums, point, low_by_low),
                                     _mm512_clmulepi64_epi128(sums, point, high_by_high), xor_of_three);
  }
  lane_sums lanes;
  _mm512_storeu_si512(lanes.data(), sums);
  return join_blocks(seed, bytes, lanes);
}

}  // namespace hashflood::detail
#endif
