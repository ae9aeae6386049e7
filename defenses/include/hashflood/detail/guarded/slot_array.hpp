#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <numeric>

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
    occupancy_ = occupancy_index(groups_ + groups);
    last_offset_ = (groups - 1) * sizeof(control_group);
    shift_ = static_cast<unsigned>(std::countl_zero(last_offset_ | 1));
    std::uninitialized_value_construct_n(groups_, groups);
    occupancy_.reset(groups);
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

  std::size_t group_count() const { return slots_ == nullptr ? 0 : mask() + 1; }
  bool holds(position at) const {
    return !std::less<>()(at.slot, slots_) && std::less<>()(at.slot, slots_ + group_count() * group_slots);
  }
  friend bool operator==(const slot_array&, const slot_array&) = default;

  std::size_t mask() const { return last_offset_ / sizeof(control_group); }
  control_group& group(std::size_t index) const { return groups_[index]; }
  /// Only for an array that has memory.
  occupancy_index occupancy() const { return occupancy_; }

  /// A group, named by its offset in bytes. Every address is then one instruction nearer to the hash.
  struct group_offset {
    std::size_t bytes;

    std::size_t number() const { return bytes / sizeof(control_group); }
  };

  /// The first group of a hash's path, by its top bits.
  group_offset home_of(std::uint64_t hash) const { return {hash >> shift_ & last_offset_}; }

  position at(std::size_t group, std::size_t index) const { return at(offset_of(group), index); }

  [[gnu::always_inline]] position at(group_offset group, std::size_t index) const {
    constexpr std::size_t common = std::gcd(sizeof(control_group), slot_size);
    const std::size_t bytes =
        group.bytes / (sizeof(control_group) / common) * (group_slots * slot_size / common);
    Slot* slot = reinterpret_cast<Slot*>(reinterpret_cast<std::byte*>(slots_) + bytes) + index;
    if (slot == nullptr) {
      __builtin_unreachable();  // Lets the compiler drop the caller's comparison with `end()`.
    }
    return {&control_at(group), index, slot};
  }

  /// Reads at most `limit` groups of an array that has memory. The home group stands outside the loop, so
  /// that most lookups set up no loop state and never load `limit`.
  template <std::predicate<Slot*> Holds>
  [[gnu::always_inline]] position find(group_offset home, tag_byte tag, const std::size_t& limit,
                                       Holds holds_key) const {
    if (position found = find_in(home, tag.pattern(), holds_key)) [[likely]] {
      return found;
    }
    if (control_at(home).has_mark(tag.mark())) [[unlikely]] {
      for (probe_path path(home.number()); path.length() < limit;) {
        path.advance(mask());
        position found = find_in(offset_of(path.group()), tag.pattern(), holds_key);
        if (found || !groups_[path.group()].has_mark(tag.mark())) {
          return found;
        }
      }
    }
    return {};
  }

  [[gnu::always_inline]] unsigned free_slots_in(group_offset group) const {
    return Matcher::match(control_at(group), free_tag);
  }

  /// The first free slot but `busy` within `limit` groups along `path`, marking the full groups before it.
  [[gnu::always_inline]] position free_slot_along(probe_path& path, unsigned mark, std::size_t limit,
                                                  const Slot* busy) {
    for (; path.length() <= limit; path.advance(mask())) {
      for (unsigned free = Matcher::match(groups_[path.group()], free_tag); free != 0; free &= free - 1) {
        if (position found = at(path.group(), lowest_slot(free)); found.slot != busy) [[likely]] {
          return found;
        }
      }
      groups_[path.group()].set_mark(mark);
    }
    return {};
  }

  [[gnu::always_inline]] void occupy(position free, tag_byte tag) const {
    const occupancy_index index = occupancy_;
    const auto offset =
        reinterpret_cast<std::uintptr_t>(free.group) - reinterpret_cast<std::uintptr_t>(groups_);
    set_tag(*free.group, free.index, tag.pattern());
    index.note_taken(group_offset{offset}.number());
  }

  [[gnu::always_inline]] void vacate(position at) const {
    const unsigned taken = taken_in(*at.group);
    clear_tag(*at.group, at.index);
    if ((taken & (taken - 1)) == 0) [[unlikely]] {
      occupancy_.note_emptied(at.group);
    }
  }

  /// Calls `visit(position, group)` for each taken slot, which it may vacate.
  template <std::invocable<position, std::size_t> Visitor>
  [[gnu::always_inline]] void for_each(Visitor visit) const {
    const slot_array array = *this;  // A copy stays in registers across stores of bytes.
    for (std::size_t group = 0, count = group_count(); group < count; ++group) {
      for (unsigned taken = taken_in(array.group(group)); taken != 0; taken &= taken - 1) {
        visit(array.at(group, lowest_slot(taken)), group);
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
      probe_path path(array_.home_of(hash).number());
      while (is_full(array_.group(path.group()))) [[unlikely]] {
        array_.group(path.group()).set_mark(tag_byte(hash).mark());
        path.advance(array_.mask());
        longest_path_ = std::max(longest_path_, path.length());
      }
      control_group& group = array_.group(path.group());
      const unsigned index = group.marks;
      group.marks = static_cast<std::uint8_t>(index == group_slots - 1 ? 0 : index + 1);
      group.tags[index] = tag_byte(hash).tag();
      return array_.at(path.group(), index).slot;
    }

    /// Returns the length of the longest path.
    std::size_t finish() {
      const slot_array array = array_;
      for (std::size_t number = 0, count = array.group_count(); number < count; ++number) {
        control_group& group = array.group(number);
        if (group.tags.front() != free_tag) {
          array.occupancy().note_taken(number);
        }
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

  static group_offset offset_of(std::size_t group) { return {group * sizeof(control_group)}; }

  control_group& control_at(group_offset group) const {
    return *reinterpret_cast<control_group*>(reinterpret_cast<std::byte*>(groups_) + group.bytes);
  }

  template <std::predicate<Slot*> Holds>
  [[gnu::always_inline]] position find_in(group_offset group, std::uint32_t pattern, Holds holds_key) const {
    if (unsigned matches = Matcher::match(control_at(group), pattern); matches != 0) {
      __builtin_prefetch(at(group, 0).slot);
      do {
        if (position candidate = at(group, lowest_slot(matches)); holds_key(candidate.slot)) [[likely]] {
          return candidate;
        }
        matches &= matches - 1;
      } while (matches != 0);
    }
    return {};
  }

  static unsigned taken_in(const control_group& group) { return Matcher::match(group, free_tag) ^ all_slots; }

  control_group* groups_ = nullptr;
  Slot* slots_ = nullptr;
  occupancy_index occupancy_;
  std::size_t last_offset_ = 0;
  unsigned shift_ = 0;
};

}  // namespace hashflood::detail
