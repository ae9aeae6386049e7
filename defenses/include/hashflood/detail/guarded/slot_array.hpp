#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>

#include <hashflood/detail/guarded/control_group.hpp>
#include <hashflood/detail/guarded/occupancy_index.hpp>
#include <hashflood/detail/guarded/prefault.hpp>
#include <hashflood/detail/guarded/slot_cursor.hpp>

namespace hashflood::detail {

/// The memory of a table: 15 slots for each of 2^k control groups, those groups, and their `occupancy_index`.
/// It knows which slots are taken, but not what is in them, and its owner must release it. Without memory, it
/// points nowhere: a shared empty group would dangle once the plugin that held it was unloaded.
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
    std::uninitialized_value_construct_n(groups_, groups);
    occupancy().reset(groups);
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
  bool holds(position at) const {
    return !std::less<>()(at.slot, slots_) && std::less<>()(at.slot, slots_ + group_count() * group_slots);
  }
  friend bool operator==(const slot_array&, const slot_array&) = default;

  std::size_t mask() const { return mask_; }
  control_group& group(std::size_t index) const { return groups_[index]; }
  /// Only for an array that has memory.
  occupancy_index occupancy() const { return occupancy_index(groups_ + mask_ + 1); }

  position at(std::size_t group, unsigned index) const {
    return somewhere(&groups_[group].tags[index], slots_ + group * group_slots + index);
  }

  /// Reads at most `limit` groups of an array that has memory. The home group stands outside the loop, so
  /// that most lookups set up no loop state and never load `limit`.
  template <std::predicate<Slot*> Holds>
  [[gnu::always_inline]] position find(std::uint64_t hash, const std::size_t& limit, Holds holds_key) const {
    probe_path path(hash, mask_);
    if (const position found = find_in(path.group(), hash, holds_key)) [[likely]] {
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

  /// The first free slot but `busy` within `limit` groups along `path`, marking the full groups before it.
  position free_slot_along(probe_path& path, unsigned mark, std::size_t limit, const Slot* busy) {
    for (; path.length() <= limit; path.advance(mask_)) {
      for (unsigned free = Matcher::match(groups_[path.group()], free_tag); free != 0; free &= free - 1) {
        if (const position found = at(path.group(), lowest(free)); found.slot != busy) [[likely]] {
          return found;
        }
      }
      groups_[path.group()].set_mark(mark);
    }
    return {};
  }

  [[gnu::always_inline]] void occupy(position free, std::uint64_t hash) {
    const occupancy_index index = occupancy();
    const std::size_t group = group_number(free);
    *free.tag = tag_of(hash);
    index.add(group, 1);
  }

  [[gnu::always_inline]] void vacate(position taken) {
    const occupancy_index index = occupancy();
    const std::size_t group = group_number(taken);
    *taken.tag = free_tag;
    index.remove_one(group);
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
      const slot_array array = array_;
      for (std::size_t number = 0, count = array.group_count(); number < count; ++number) {
        control_group& group = array.group(number);
        array.occupancy().add(number, is_full(group) ? group_slots : group.marks);
        group.marks = is_full(group) ? group.marks : 0;
      }
      return longest_path_;
    }

   private:
    static bool is_full(const control_group& group) { return group.tags.back() != free_tag; }

    const slot_array& array_;
    std::size_t longest_path_ = 1;
  };

  void vacate_all() {
    if (slots_ != nullptr) {
      std::fill_n(groups_, group_count(), control_group{});
      occupancy().reset(group_count());
    }
  }

  void set_all_marks(std::uint8_t marks) {
    std::for_each_n(groups_, group_count(), [marks](control_group& group) { group.marks = marks; });
  }

  using cursor = slot_cursor<Slot, Matcher>;

  [[gnu::always_inline]] cursor cursor_at(position at) const {
    return at ? cursor(at, occupancy()) : cursor();
  }
  cursor first() const { return slots_ == nullptr ? cursor() : cursor::first_from(at(0, 0), occupancy()); }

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
    return slot_units(groups) +
           units_for(groups * sizeof(control_group) + occupancy_index::bytes_for(groups));
  }

  template <std::predicate<Slot*> Holds>
  [[gnu::always_inline]] position find_in(std::size_t group, std::uint64_t hash, Holds holds_key) const {
    if (unsigned matches = Matcher::match(groups_[group], tag_pattern(hash)); matches != 0) {
      Slot* first_slot = at(group, 0).slot;
      __builtin_prefetch(first_slot);
      do {
        if (const unsigned index = lowest(matches); holds_key(first_slot + index)) [[likely]] {
          return somewhere(&groups_[group].tags[index], first_slot + index);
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

  std::size_t group_number(position at) const {
    return static_cast<std::size_t>(at.tag - reinterpret_cast<std::uint8_t*>(groups_)) /
           sizeof(control_group);
  }

  control_group* groups_ = nullptr;
  Slot* slots_ = nullptr;
  std::size_t mask_ = 0;
};

}  // namespace hashflood::detail
