#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <hashflood/detail/bits.hpp>

namespace hashflood::detail {

inline constexpr unsigned group_slots = 15;
inline constexpr unsigned all_slots = (1U << group_slots) - 1;
inline constexpr std::uint8_t free_tag = 0;
inline constexpr std::uint8_t end_tag = 1;

/// The tag for each value of a byte, in all four bytes of a word: one load both avoids the two reserved
/// tags and does most of a broadcast.
inline constexpr auto tag_patterns = [] {
  std::array<std::uint32_t, 256> patterns{};
  for (std::uint32_t byte = 0; byte < patterns.size(); ++byte) {
    patterns[byte] = (byte <= end_tag ? byte + 8 : byte) * 0x01010101;
  }
  return patterns;
}();

/// The byte of a hash that gives its tag and its overflow mark. The top bits pick the group, and the lowest
/// are weak, so it comes from between.
class tag_byte {
 public:
  constexpr explicit tag_byte(std::uint64_t hash) : byte_(static_cast<std::uint32_t>(hash) >> 24) {}

  constexpr std::uint32_t pattern() const { return tag_patterns[byte_]; }
  constexpr std::uint8_t tag() const { return static_cast<std::uint8_t>(pattern()); }
  constexpr unsigned mark() const { return byte_ & 7; }

 private:
  std::uint32_t byte_;
};

/// What a lookup reads of 15 slots before it touches any, laid out as in Boost.Unordered's flat tables.
/// An insert that finds the group full sets one of eight overflow marks, chosen by its hash, and moves on.
/// A lookup stops at the first group that lacks its mark, so erasing needs no deletion marker.
struct alignas(16) control_group {
  std::array<std::uint8_t, group_slots> tags;
  std::uint8_t marks;

  bool has_mark(unsigned mark) const { return (unsigned{marks} >> mark & 1) != 0; }
  void set_mark(unsigned mark) { marks |= static_cast<std::uint8_t>(1U << mark); }
};

/// For a set of slots that is not empty.
inline std::size_t lowest_slot(unsigned bits) {
#if defined(__x86_64__) && !defined(__clang__)
  // GCC would add two instructions, to clear the result and to extend its sign.
  std::size_t lowest = 0;
  asm("rep bsf {%k0, %k0|%k0, %k0}" : "=r"(lowest) : "0"(bits) : "cc");
  return lowest;
#else
  return static_cast<std::size_t>(__builtin_ctz(bits));
#endif
}

/// Gives one bit for each slot whose tag is the byte repeated in `pattern`.
template <class Matcher>
concept tag_matcher = requires(const control_group& group, std::uint32_t pattern) {
  { Matcher::match(group, pattern) } -> std::same_as<unsigned>;
};

struct portable_matcher {
  static unsigned match(const control_group& group, std::uint32_t pattern) {
    const std::uint64_t repeated = std::uint64_t{pattern} << 32 | pattern;
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(group);
    return (zero_bytes(halves[0] ^ repeated) | zero_bytes(halves[1] ^ repeated) << 8) & all_slots;
  }

 private:
  static unsigned zero_bytes(std::uint64_t word) {
    constexpr std::uint64_t low_bits = 0x7F7F7F7F7F7F7F7F;
    constexpr std::uint64_t gathers_top_bits = 0x0002040810204081;
    const std::uint64_t top_bit_if_zero = ~(((word & low_bits) + low_bits) | word | low_bits);
    return static_cast<unsigned>(top_bit_if_zero * gathers_top_bits >> 56);
  }
};

#ifdef __SSE2__
struct sse2_matcher {
  static unsigned match(const control_group& group, std::uint32_t pattern) {
    const __m128i tags = _mm_load_si128(reinterpret_cast<const __m128i*>(&group));
    const __m128i equal = _mm_cmpeq_epi8(tags, _mm_set1_epi32(static_cast<int>(pattern)));
    return static_cast<unsigned>(_mm_movemask_epi8(equal)) & all_slots;
  }
};
using native_matcher = sse2_matcher;
#else
using native_matcher = portable_matcher;
#endif

// A tag is changed by storing its whole group. The address is then known before the slot is, and the next
// load of the group does not stall, as it would after a store to one byte.
using whole_group [[gnu::vector_size(sizeof(control_group)), gnu::may_alias]] = std::int32_t;

[[gnu::always_inline]] inline const whole_group& tag_mask(std::size_t index) {
  static constexpr auto masks = [] {
    std::array<control_group, group_slots> made{};
    for (unsigned slot = 0; slot < group_slots; ++slot) {
      made[slot].tags[slot] = 0xFF;
    }
    return made;
  }();
  return reinterpret_cast<const whole_group&>(masks[index]);
}

/// For a free slot.
[[gnu::always_inline]] inline void set_tag(control_group& group, std::size_t index, std::uint32_t pattern) {
  reinterpret_cast<whole_group&>(group) |= tag_mask(index) & static_cast<std::int32_t>(pattern);
}

[[gnu::always_inline]] inline void clear_tag(control_group& group, std::size_t index) {
  reinterpret_cast<whole_group&>(group) &= ~tag_mask(index);
}

/// The groups that a hash may use, in order. Steps of 1, 2, 3, … visit each of 2^k groups once.
class probe_path {
 public:
  explicit probe_path(std::size_t home) : group_(home) {}

  std::size_t group() const { return group_; }
  /// The groups visited so far, this one included.
  std::size_t length() const { return length_; }
  void advance(std::size_t mask) { group_ = (group_ + length_++) & mask; }

 private:
  std::size_t group_;
  std::size_t length_ = 1;
};

}  // namespace hashflood::detail
