#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/modular.hpp>

namespace hashflood::detail {

/// x ← x·multiplier + addend, then x ← x XOR (x >> shift) unless the shift is 0. The multiplier is odd.
struct mixer_step {
  std::uint64_t multiplier = 1;
  std::uint64_t addend = 0;
  unsigned shift = 0;
};

/// A bijection of words. Nearly every integer hash in use has this form.
struct mixer {
  std::string_view name;
  unsigned bits = 64;
  std::array<mixer_step, 4> steps{};

  constexpr std::uint64_t operator()(std::uint64_t x) const {
    const std::uint64_t mask = low_mask(bits);
#pragma GCC unroll 4
    for (const mixer_step& step : steps) {
      x = (x * step.multiplier + step.addend) & mask;
      x ^= step.shift == 0 ? 0 : x >> step.shift;
    }
    return x;
  }
};

/// The x with x XOR (x >> shift) = mixed.
constexpr std::uint64_t undo_xor_shift(std::uint64_t mixed, unsigned shift) {
  for (; shift != 0 && shift < 64; shift *= 2) {
    mixed ^= mixed >> shift;
  }
  return mixed;
}

class mixer_inverse {
 public:
  constexpr explicit mixer_inverse(const mixer& forward) : mask_(low_mask(forward.bits)) {
    for (std::size_t i = forward.steps.size(); i-- > 0;) {
      if (const mixer_step step = forward.steps[i];
          step.multiplier != 1 || step.addend != 0 || step.shift != 0) {
        steps_[count_++] = {inverse_of_odd(step.multiplier), step.addend, step.shift};
      }
    }
  }

  constexpr std::uint64_t operator()(std::uint64_t value) const {
    for (const mixer_step& step : std::span(steps_).first(count_)) {
      value = (undo_xor_shift(value, step.shift) - step.addend) * step.multiplier & mask_;
    }
    return value;
  }

 private:
  std::uint64_t mask_;
  std::array<mixer_step, 4> steps_{};
  std::size_t count_ = 0;  ///< Of the steps that do something.
};

/// The first output of SplitMix64 seeded with the key.
inline constexpr mixer splitmix64_mixer{
    "splitmix64", 64, {{{1, golden_ratio_64, 30}, {0xBF58476D1CE4E5B9, 0, 27}, {0x94D049BB133111EB, 0, 31}}}};
inline constexpr mixer murmur64_mixer{
    "murmur-fmix64", 64, {{{1, 0, 33}, {0xFF51AFD7ED558CCD, 0, 33}, {0xC4CEB9FE1A85EC53, 0, 33}}}};
inline constexpr mixer murmur32_mixer{
    "murmur-fmix32", 32, {{{1, 0, 16}, {0x85EBCA6B, 0, 13}, {0xC2B2AE35, 0, 16}}}};
/// What boost::unordered_flat_map 1.81 applies to a hash that is not marked as avalanching.
inline constexpr mixer boost_mixer{"boost-xmx", 64, {{{1, 0, 23}, {0xFF51AFD7ED558CCD, 0, 23}}}};
inline constexpr mixer xxh32_mixer{
    "xxh32-avalanche", 32, {{{1, 0, 15}, {0x85EBCA77, 0, 13}, {0xC2B2AE3D, 0, 16}}}};

/// The mixers above, and others that programs often copy.
std::span<const mixer> known_mixers();

}  // namespace hashflood::detail
