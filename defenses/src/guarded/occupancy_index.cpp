#include <algorithm>
#include <bit>

#include <hashflood/detail/guarded/occupancy_index.hpp>

namespace hashflood::detail {
namespace {

bool has_elements(const control_group& group) { return native_matcher::match(group, free_tag) != all_slots; }

}  // namespace

/// One level of the tree. The level above follows it in memory. A level of one bit or none is not stored.
class occupancy_index::bit_level {
 public:
  bit_level(std::uint64_t* words, std::size_t bits) : words_(words), bits_(bits) {}

  void set(std::size_t bit) const {
    if (bits_ > 1) {
      const std::uint64_t before = words_[bit / 64];
      words_[bit / 64] = before | std::uint64_t{1} << bit % 64;
      if (before == 0) {
        above().set(bit / 64);
      }
    }
  }

  void clear(std::size_t bit) const {
    if (bits_ > 1) {
      words_[bit / 64] &= ~(std::uint64_t{1} << bit % 64);
      if (words_[bit / 64] == 0) {
        above().clear(bit / 64);
      }
    }
  }

  /// The first set bit after `bit`, or the number of bits.
  std::size_t next_after(std::size_t bit) const {
    if (bits_ <= 1) {
      return bits_;
    }
    if (const std::uint64_t later = words_[bit / 64] >> bit % 64 >> 1; later != 0) {
      return bit + 1 + lowest_bit(later);
    }
    const std::size_t word = above().next_after(bit / 64);
    return word == words_for(bits_) ? bits_ : word * 64 + lowest_bit(words_[word]);
  }

 private:
  static std::size_t lowest_bit(std::uint64_t word) {
    return static_cast<std::size_t>(std::countr_zero(word));
  }
  bit_level above() const { return {words_ + words_for(bits_), words_for(bits_)}; }

  std::uint64_t* words_;
  std::size_t bits_;
};

occupancy_index::bit_level occupancy_index::block_bits() const {
  return {reinterpret_cast<std::uint64_t*>(bytes_ + bits_offset(group_count())),
          group_count() / block_groups};
}

void occupancy_index::set_flag(occupancy_index index, std::size_t block) noexcept {
  index.bytes_[flags_offset + block] = 1;
  index.block_bits().set(block);
}

void occupancy_index::clear_flag_if_empty(occupancy_index index, const control_group* group) noexcept {
  if (index.group_count() > block_groups) {
    const std::size_t block = static_cast<std::size_t>(group - index.first_group()) / block_groups;
    const control_group* block_start = index.first_group() + block * block_groups;
    if (std::none_of(block_start, block_start + block_groups, has_elements)) {
      index.bytes_[flags_offset + block] = 0;
      index.block_bits().clear(block);
    }
  }
}

std::size_t occupancy_index::count_empty_groups(occupancy_index index, const control_group* group) noexcept {
  const control_group* first = index.first_group();
  const control_group* next = group;
  if (index.group_count() > block_groups && group != first + index.group_count()) {
    const std::size_t block = static_cast<std::size_t>(group - first) / block_groups;
    const control_group* block_end = first + (block + 1) * block_groups;
    next = index.bytes_[flags_offset + block] == 0 ? block_end : std::find_if(group, block_end, has_elements);
    if (next == block_end) {
      next = first + index.block_bits().next_after(block) * block_groups;
    }
  }
  while (!has_elements(*next)) {
    ++next;
  }
  return static_cast<std::size_t>(next - group);
}

}  // namespace hashflood::detail
