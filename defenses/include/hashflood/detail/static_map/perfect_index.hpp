#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <hashflood/detail/errors.hpp>
#include <hashflood/detail/uniform.hpp>

// Two-level perfect hashing (Fredman, Komlós and Szemerédi, 1984) of 61-bit fingerprints.
//
// Design. The first level sends n fingerprints to n buckets, and is drawn again until the squares of the
// buckets' sizes add up to less than 4n. A bucket of k gets k² slots and a function of its own, drawn again
// until it is injective. Each draw succeeds about half the time or more, so building takes O(n) expected
// time.
namespace hashflood::detail {

inline constexpr std::uint64_t mersenne_61 = low_mask(61);

/// For a value below 2^122 + 2^61.
constexpr std::uint64_t mod_mersenne_61(uint128 value) {
  const std::uint64_t sum = (low_half(value) & mersenne_61) + low_half(value >> 61);
  const std::uint64_t folded = (sum & mersenne_61) + (sum >> 61);
  return folded >= mersenne_61 ? folded - mersenne_61 : folded;
}

/// Carter–Wegman in 16 bytes, as every bucket holds one. Scaling takes the place of the last division.
struct level_hash {
  std::uint64_t a = 0;
  std::uint64_t b = 0;

  static level_hash drawn_from(bit_source auto& source) {
    return {1 + uniform_below(source, mersenne_61 - 1), uniform_below(source, mersenne_61)};
  }

  std::size_t operator()(std::uint64_t fingerprint, std::uint64_t range) const {
    return low_half(uint128{mod_mersenne_61(uint128{a} * fingerprint + b)} * range >> 61);
  }
};

/// So many fair draws all fail with probability about 2^−100, so the hash or the source is at fault.
inline constexpr int most_perfect_draws = 100;

/// Slots are numbered in 32 bits, and there are fewer than four a key.
inline constexpr std::size_t most_static_keys = std::size_t{1} << 30;

/// The entries, by number, that the first level puts in each bucket.
class first_level {
 public:
  first_level(std::span<const std::uint64_t> fingerprints, level_hash hash)
      : hash_(hash), starts_(fingerprints.size() + 1), entries_(fingerprints.size()) {
    const std::size_t count = fingerprints.size();
    for (const std::uint64_t fingerprint : fingerprints) {
      ++starts_[hash(fingerprint, count)];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::size_t entry = count; entry-- > 0;) {
      entries_[--starts_[hash(fingerprints[entry], count)]] = static_cast<std::uint32_t>(entry);
    }
  }

  level_hash hash() const { return hash_; }

  std::span<const std::uint32_t> bucket(std::size_t number) const {
    return std::span(entries_).subspan(starts_[number], starts_[number + 1] - starts_[number]);
  }

  std::uint64_t slots_needed() const {
    std::uint64_t needed = 0;
    for (std::size_t number = 0; number < entries_.size(); ++number) {
      needed += bucket(number).size() * bucket(number).size();
    }
    return needed;
  }

  /// Two entries with one fingerprint, which no second level could part.
  std::optional<std::pair<std::size_t, std::size_t>> twins(
      std::span<const std::uint64_t> fingerprints) const {
    for (std::size_t number = 0; number < entries_.size(); ++number) {
      const auto entries = bucket(number);
      for (std::size_t later = 1; later < entries.size(); ++later) {
        for (const std::uint32_t earlier : entries.first(later)) {
          if (fingerprints[earlier] == fingerprints[entries[later]]) {
            return std::pair(earlier, entries[later]);
          }
        }
      }
    }
    return std::nullopt;
  }

 private:
  level_hash hash_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> entries_;
};

/// Gives each of a fixed set of fingerprints a slot of its own.
class perfect_index {
 public:
  perfect_index() = default;

  /// `first` must have no twins, and need fewer than 2^32 slots.
  perfect_index(const first_level& first, std::span<const std::uint64_t> fingerprints,
                bit_source auto& source)
      : hash_(first.hash()), buckets_(fingerprints.size()) {
    std::vector<bool> taken;
    std::uint32_t slot_total = 0;
    for (std::size_t number = 0; number < buckets_.size(); ++number) {
      const auto entries = first.bucket(number);
      bucket& own = buckets_[number];
      own.slot_count = static_cast<std::uint32_t>(entries.size() * entries.size());
      own.first_slot = std::exchange(slot_total, slot_total + own.slot_count);
      for (int draws = 0; entries.size() > 1 && !is_injective(own, entries, fingerprints, taken); ++draws) {
        if (draws == most_perfect_draws) {
          throw_input_error("static_map cannot part its keys: its source of bits is not random");
        }
        own.hash = level_hash::drawn_from(source);
      }
    }
  }

  std::size_t size() const { return buckets_.size(); }

  /// The one slot that can hold this fingerprint, if any. Reads one bucket; there must be one.
  std::optional<std::size_t> slot_of(std::uint64_t fingerprint) const {
    const bucket& own = buckets_[hash_(fingerprint, buckets_.size())];
    return own.slot_count == 0 ? std::nullopt
                               : std::optional(own.first_slot + own.hash(fingerprint, own.slot_count));
  }

 private:
  struct bucket {
    level_hash hash;  // All zero, a constant function, serves a single key.
    std::uint32_t first_slot = 0;
    std::uint32_t slot_count = 0;
  };

  static bool is_injective(const bucket& own, std::span<const std::uint32_t> entries,
                           std::span<const std::uint64_t> fingerprints, std::vector<bool>& taken) {
    taken.assign(own.slot_count, false);
    for (const std::uint32_t entry : entries) {
      auto slot = taken[own.hash(fingerprints[entry], own.slot_count)];
      if (slot) {
        return false;
      }
      slot = true;
    }
    return true;
  }

  level_hash hash_;
  std::vector<bucket> buckets_;
};

}  // namespace hashflood::detail
