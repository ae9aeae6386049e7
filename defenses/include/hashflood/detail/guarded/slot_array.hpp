#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>

#include <hashflood/detail/guarded/control_group.hpp>
#include <hashflood/detail/guarded/prefault.hpp>

namespace hashflood::detail {

/// A slot and its tag. Both are null for "nowhere".
template <class Slot>
struct slot_position {
  std::uint8_t* tag = nullptr;
  Slot* slot = nullptr;

  explicit operator bool() const { return slot != nullptr; }
};

/// Stands in for the groups of every table that has allocated none, so that lookups need no special case.
/// Nothing writes to it, because such a table has room for no element.
inline constexpr control_group no_groups{};

/// The memory of a table: 2^k control groups, one more that holds `end_tag`, and 15 slots for each group.
/// It knows which slots are taken, but not what is in them, and its owner must release it.
template <class Slot, tag_matcher Matcher>
class slot_array {
 public:
  using position = slot_position<Slot>;

  /// The most elements that `groups` groups may hold: a load of 7/8.
  static constexpr std::size_t load_limit(std::size_t groups) { return groups * group_slots * 7 / 8; }

  /// The fewest groups that hold `count` elements, which must be at most `load_limit(most_groups())`.
  static constexpr std::size_t groups_for(std::size_t count) {
    return count == 0 ? 0 : std::bit_ceil((count * 8 - 1) / (group_slots * 7) + 1);
  }

  /// Small enough that no size overflows.
  static constexpr std::size_t most_groups() {
    return std::bit_floor(std::numeric_limits<std::size_t>::max() / 16 / (16 + group_slots * slot_size));
  }

  slot_array() = default;

  template <class Allocator>
  slot_array(const Allocator& allocator, std::size_t groups) {
    if (groups == 0) {
      return;
    }
    auto units = unit_allocator<Allocator>(allocator);
    unit* memory = std::allocator_traits<decltype(units)>::allocate(units, total_units(groups));
    slots_ = reinterpret_cast<Slot*>(memory);
    groups_ = reinterpret_cast<control_group*>(memory + slot_units(groups));
    mask_ = groups - 1;
    std::uninitialized_value_construct_n(groups_, groups + 1);
    groups_[groups].tags[0] = end_tag;
  }

  template <class Allocator>
  void release(const Allocator& allocator) noexcept {
    if (slots_ != nullptr) {
      auto units = unit_allocator<Allocator>(allocator);
      std::allocator_traits<decltype(units)>::deallocate(units, reinterpret_cast<unit*>(slots_),
                                                         total_units(group_count()));
    }
    *this = {};
  }

  std::size_t group_count() const { return slots_ == nullptr ? 0 : mask_ + 1; }
  std::size_t mask() const { return mask_; }
  control_group& group(std::size_t index) const { return groups_[index]; }

  position at(std::size_t group, unsigned index) const {
    return somewhere(&groups_[group].tags[index], slots_ + group * group_slots + index);
  }

  /// Reads at most `limit` groups. The home group stands outside the loop, so that most
  /// lookups set up no loop state and never load `limit`.
  template <std::predicate<Slot*> Holds>
  [[gnu::always_inline]] position find(std::uint64_t hash, const std::size_t& limit, Holds holds_key) const {
    probe_path path(hash, mask_);
    if (const position found = find_in(path.group(), hash, holds_key)) {
      return found;
    }
    while (groups_[path.group()].has_mark(mark_of(hash)) && path.length() < limit) [[unlikely]] {
      path.advance(mask_);
      if (const position found = find_in(path.group(), hash, holds_key)) {
        return found;
      }
    }
    return {};
  }

  [[gnu::always_inline]] position free_slot_in(std::size_t group) const {
    const unsigned free = Matcher::match(groups_[group], free_tag);
    return free != 0 ? at(group, lowest(free)) : position{};
  }

  /// The first free slot within `limit` groups along `path`, marking the full groups before it.
  position free_slot_along(probe_path& path, unsigned mark, std::size_t limit) {
    for (; path.length() <= limit; path.advance(mask_)) {
      if (const position free = free_slot_in(path.group())) [[likely]] {
        return free;
      }
      groups_[path.group()].set_mark(mark);
    }
    return {};
  }

  /// Calls `visit(position, group)` for each taken slot, which it may vacate.
  template <std::invocable<position, std::size_t> Visitor>
  [[gnu::always_inline]] void for_each(Visitor visit) const {
    const slot_array array = *this;  // A copy stays in registers across stores of bytes.
    for (std::size_t group = 0, count = group_count(); group < count; ++group) {
      for (unsigned taken = taken_in(array.group(group)); taken != 0; taken &= taken - 1) {
        visit(array.at(group, lowest(taken)), group);
      }
    }
  }

  /// Fills a new array. Until a group is full its marks count its elements, so that finding a free slot does
  /// not load a whole group just after a store to one byte of it, which stalls the processor.
  class loader {
   public:
    loader(const slot_array& empty, std::size_t elements) : array_(empty) {
      // With a few elements to each group, and a group within a page, they will touch every page anyway.
      if (const std::size_t groups = empty.group_count();
          elements >= 4 * groups && group_slots * slot_size <= 4'096) {
        prefault(empty.slots_, groups * group_slots * slot_size);
      }
    }

    [[gnu::always_inline]] Slot* take_slot(std::uint64_t hash) {
      probe_path path(hash, array_.mask_);
      while (is_full(array_.group(path.group()))) [[unlikely]] {
        array_.group(path.group()).set_mark(mark_of(hash));
        path.advance(array_.mask_);
        longest_path_ = std::max(longest_path_, path.length());
      }
      control_group& group = array_.group(path.group());
      const unsigned index = group.marks;
      group.marks = static_cast<std::uint8_t>(index == group_slots - 1 ? 0 : index + 1);
      group.tags[index] = tag_of(hash);
      return array_.at(path.group(), index).slot;
    }

    /// Returns the length of the longest path.
    std::size_t finish() {
      std::for_each_n(array_.groups_, array_.group_count(),
                      [](control_group& group) { group.marks = is_full(group) ? group.marks : 0; });
      return longest_path_;
    }

   private:
    static bool is_full(const control_group& group) { return group.tags.back() != free_tag; }

    const slot_array& array_;
    std::size_t longest_path_ = 1;
  };

  void vacate_all() { std::fill_n(groups_, group_count(), control_group{}); }

  void set_all_marks(std::uint8_t marks) {
    std::for_each_n(groups_, group_count(), [marks](control_group& group) { group.marks = marks; });
  }

  position first() const { return slots_ == nullptr ? position{} : first_taken(groups_, slots_, all_slots); }

  /// Needs no table, because a tag's address gives its place in its aligned group.
  static position after(position current) {
    const std::size_t index = reinterpret_cast<std::uintptr_t>(current.tag) % sizeof(control_group);
    return first_taken(reinterpret_cast<control_group*>(current.tag - index), current.slot - index,
                       all_slots << (index + 1));
  }

 private:
  // NOLINTNEXTLINE(bugprone-sizeof-expression): a slot may well be a pointer.
  static constexpr std::size_t slot_size = sizeof(Slot);
  static constexpr std::size_t alignment = std::max(alignof(control_group), alignof(Slot));

  struct alignas(alignment) unit {
    std::array<std::byte, alignment> bytes;
  };

  template <class Allocator>
  using unit_allocator = typename std::allocator_traits<Allocator>::template rebind_alloc<unit>;

  static std::size_t units_for(std::size_t bytes) { return (bytes + alignment - 1) / alignment; }
  static std::size_t slot_units(std::size_t groups) { return units_for(groups * group_slots * slot_size); }
  static std::size_t total_units(std::size_t groups) {
    return slot_units(groups) + units_for((groups + 1) * sizeof(control_group));
  }

  template <std::predicate<Slot*> Holds>
  [[gnu::always_inline]] position find_in(std::size_t group, std::uint64_t hash, Holds holds_key) const {
    if (unsigned matches = Matcher::match(groups_[group], tag_pattern(hash)); matches != 0) {
      Slot* slots = at(group, 0).slot;
      __builtin_prefetch(slots);
      do {
        if (const unsigned index = lowest(matches); holds_key(slots + index)) [[likely]] {
          return somewhere(&groups_[group].tags[index], slots + index);
        }
        matches &= matches - 1;
      } while (matches != 0);
    }
    return {};
  }

  static position somewhere(std::uint8_t* tag, Slot* slot) {
    if (slot == nullptr) {
      __builtin_unreachable();  // Lets the compiler drop the caller's comparison with `end()`.
    }
    return {tag, slot};
  }

  static unsigned lowest(unsigned bits) { return static_cast<unsigned>(__builtin_ctz(bits)); }
  static unsigned taken_in(const control_group& group) { return Matcher::match(group, free_tag) ^ all_slots; }

  static position first_taken(control_group* group, Slot* slots, unsigned wanted) {
    unsigned taken = taken_in(*group) & wanted;
    for (; taken == 0; slots += group_slots) {
      taken = taken_in(*++group);
    }
    std::uint8_t* tag = &group->tags[lowest(taken)];
    return *tag == end_tag ? position{} : position{tag, slots + lowest(taken)};
  }

  control_group* groups_ = const_cast<control_group*>(&no_groups);
  Slot* slots_ = nullptr;
  std::size_t mask_ = 0;
};

}  // namespace hashflood::detail
