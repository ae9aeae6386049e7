#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <hashflood/detail/families/requirements.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood {

/// Simple tabulation: the XOR of one random table entry for each character of the key (Zobrist, 1970).
///
/// Bound (proved): the buckets of any three keys are independent and uniform, so a pair collides with
/// probability exactly 1/m.
/// Assumes: m = 2^l. A member for 64-bit keys is 8 tables of 256 entries, 16 KiB.
/// Defeated by: a leaked member, or observed collisions in separate characters, which combine. Four keys
/// are not independent: the buckets of ac, ad, bc and bd XOR to 0.
class tabulation {
 public:
  /// The tables one after another, the lowest character's first: 2^character_bits entries each, all below
  /// `buckets`.
  tabulation(std::vector<std::uint64_t> entries, std::uint64_t buckets, unsigned character_bits = 8)
      : entries_(std::move(entries)), buckets_(buckets), character_bits_(character_bits) {
    const unsigned bits = detail::bucket_bits(buckets);
    detail::assume(character_bits >= 1 && character_bits <= 16, "a character must have 1 to 16 bits");
    detail::assume(!entries_.empty() && entries_.size() % table_size() == 0, "tabulation needs whole tables");
    for (const std::uint64_t entry : entries_) {
      detail::assume(entry >> bits == 0, "every table entry must be below the number of buckets");
    }
  }

  /// Has a table for each byte of a 64-bit key.
  static tabulation drawn_from(bit_source auto& source, std::uint64_t buckets) {
    const std::uint64_t mask = detail::low_mask(detail::bucket_bits(buckets));
    std::vector<std::uint64_t> entries(8 * 256);
    for (std::uint64_t& entry : entries) {
      entry = source.next() & mask;
    }
    return {std::move(entries), buckets};
  }

  std::uint64_t operator()(std::uint64_t key) const {
    std::uint64_t bucket = 0;
    for (std::size_t table = 0; table < entries_.size(); table += table_size(), key >>= character_bits_) {
      bucket ^= entries_[table + (key & (table_size() - 1))];
    }
    detail::assume(key == 0, "the key has more characters than there are tables");
    return bucket;
  }

  std::uint64_t buckets() const { return buckets_; }

 private:
  std::size_t table_size() const { return std::size_t{1} << character_bits_; }

  std::vector<std::uint64_t> entries_;
  std::uint64_t buckets_;
  unsigned character_bits_;
};

}  // namespace hashflood
