#pragma once

#include <cstddef>
#include <cstdint>

#include <hashflood/detail/guarded/control_group.hpp>

namespace hashflood::detail {

/// Tells which parts of a table hold elements, so that the step to the next element is quick however sparse
/// the table is. It lies behind the control groups:
///
///     | 2^k groups | end_tag, k | a count per block of 16 groups | a bit per block | a bit per word of those
///     | …
///
/// A bit is set exactly when something below it is taken, so only a block's first insert and its last erase
/// change the bits. The first 16 bytes double as a group that is never empty, and that ends every iteration.
/// One pointer to it is all that an iterator needs.
class occupancy_index {
 public:
  /// The most whose slots a byte can count. A table of up to one block has no bits.
  static constexpr std::size_t block_groups = 16;

  /// A multiple of the size of a group.
  static constexpr std::size_t bytes_for(std::size_t groups) {
    std::size_t words = 0;
    for (std::size_t bits = groups / block_groups; bits > 1; bits = words_for(bits)) {
      words += words_for(bits);
    }
    return bits_offset(groups) + whole_groups(words * sizeof(std::uint64_t));
  }

  occupancy_index() = default;
  explicit occupancy_index(control_group* end) : bytes_(reinterpret_cast<std::uint8_t*>(end)) {}

  /// For a table of so many groups, all empty.
  void reset(std::size_t groups) const noexcept;

  [[gnu::always_inline]] void add(std::size_t group, unsigned elements) const noexcept {
    std::uint8_t& count = bytes_[counts_offset + group / block_groups];
    const unsigned before = count;
    count = static_cast<std::uint8_t>(before + elements);
    if (before == 0) [[unlikely]] {
      update_bit(group / block_groups);
    }
  }

  [[gnu::always_inline]] void remove_one(std::size_t group) const noexcept {
    if (--bytes_[counts_offset + group / block_groups] == 0) [[unlikely]] {
      update_bit(group / block_groups);
    }
  }

  /// How many groups are empty from `group` on.
  [[gnu::pure]] std::size_t empty_groups_from(const control_group* group) const noexcept;

 private:
  class bit_level;

  static constexpr std::size_t counts_offset = 2;

  static constexpr std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }
  static constexpr std::size_t whole_groups(std::size_t bytes) {
    return (bytes + sizeof(control_group) - 1) / sizeof(control_group) * sizeof(control_group);
  }
  static constexpr std::size_t bits_offset(std::size_t groups) {
    return whole_groups(counts_offset + groups / block_groups + 1);
  }

  std::size_t group_count() const { return std::size_t{1} << bytes_[1]; }
  bit_level block_bits() const;
  void update_bit(std::size_t block) const noexcept;

  std::uint8_t* bytes_ = nullptr;
};

}  // namespace hashflood::detail
