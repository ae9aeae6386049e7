#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include <hashflood/detail/guarded/control_group.hpp>

namespace hashflood::detail {

/// Tells which parts of a table hold elements, so that the step to the next element is quick however sparse
/// the table is. It lies behind the control groups:
///
///     | 2^k groups | end_tag, k | a flag per block of 16 groups | a bit per block | a bit per word | …
///
/// A flag or a bit is set exactly when something below it is taken, so most inserts only read a flag, and
/// most erases do nothing. The first 16 bytes double as a group that is never empty, and that ends every
/// iteration. One pointer to it is all that an iterator needs.
class occupancy_index {
 public:
  /// A table of up to one block has no bits, and its flag is always set.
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
  void reset(std::size_t groups) const noexcept {
    std::memset(bytes_, 0, bytes_for(groups));
    bytes_[0] = end_tag;
    bytes_[1] = static_cast<std::uint8_t>(std::countr_zero(groups));
    bytes_[flags_offset] = groups <= block_groups ? 1 : 0;
  }

  [[gnu::always_inline]] void note_taken(std::size_t group) const noexcept {
    if (bytes_[flags_offset + group / block_groups] == 0) [[unlikely]] {
      set_flag(*this, group / block_groups);
    }
  }

  /// For a group that has just lost its last element.
  [[gnu::always_inline]] void note_emptied(const control_group* group) const noexcept {
    clear_flag_if_empty(*this, group);
  }

  /// How many groups are empty from `group` on.
  [[gnu::always_inline]] std::size_t empty_groups_from(const control_group* group) const noexcept {
    return count_empty_groups(*this, group);
  }

  friend bool operator==(occupancy_index, occupancy_index) = default;

 private:
  class bit_level;

  static constexpr std::size_t flags_offset = 2;

  static constexpr std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }
  static constexpr std::size_t whole_groups(std::size_t bytes) {
    return (bytes + sizeof(control_group) - 1) / sizeof(control_group) * sizeof(control_group);
  }
  static constexpr std::size_t bits_offset(std::size_t groups) {
    return whole_groups(flags_offset + groups / block_groups + 1);
  }

  std::size_t group_count() const { return std::size_t{1} << bytes_[1]; }
  const control_group* first_group() const {
    return reinterpret_cast<const control_group*>(bytes_) - group_count();
  }
  bit_level block_bits() const;

  // These take the index by value, so that their callers can keep it in a register.
  static void set_flag(occupancy_index index, std::size_t block) noexcept;
  static void clear_flag_if_empty(occupancy_index index, const control_group* group) noexcept;
  [[gnu::pure]] static std::size_t count_empty_groups(occupancy_index index,
                                                      const control_group* group) noexcept;

  std::uint8_t* bytes_ = nullptr;
};

}  // namespace hashflood::detail
