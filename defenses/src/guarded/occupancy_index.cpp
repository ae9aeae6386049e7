#include <algorithm>
#include <bit>
#include <cstring>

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

void occupancy_index::reset(std::size_t groups) const noexcept {
  std::memset(bytes_, 0, bytes_for(groups));
  bytes_[0] = end_tag;
  bytes_[1] = static_cast<std::uint8_t>(std::countr_zero(groups));
}

void occupancy_index::update_bit(std::size_t block) const noexcept {
  bytes_[counts_offset + block] != 0 ? block_bits().set(block) : block_bits().clear(block);
}

std::size_t occupancy_index::empty_groups_from(const control_group* group) const noexcept {
  const auto* end = reinterpret_cast<const control_group*>(bytes_);
  const control_group* next = group;
  if (group_count() > block_groups && group != end) {
    const control_group* first = end - group_count();
    const std::size_t block = static_cast<std::size_t>(group - first) / block_groups;
    const control_group* block_end = first + (block + 1) * block_groups;
    next = bytes_[counts_offset + block] == 0 ? block_end : std::find_if(group, block_end, has_elements);
    if (next == block_end) {
      next = first + block_bits().next_after(block) * block_groups;
    }
  }
  while (!has_elements(*next)) {
    ++next;
  }
  return static_cast<std::size_t>(next - group);
}

}  // namespace hashflood::detail
