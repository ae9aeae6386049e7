#pragma once

#include <cstddef>
#include <cstdint>

#include <hashflood/detail/guarded/control_group.hpp>
#include <hashflood/detail/guarded/occupancy_index.hpp>

namespace hashflood::detail {

/// A slot, its group and its place in the group. The slot is null for "nowhere".
template <class Slot>
struct slot_position {
  control_group* group = nullptr;
  std::size_t index = 0;
  Slot* slot = nullptr;

  explicit operator bool() const { return slot != nullptr; }
};

/// A taken slot, or the end, with all that it takes to reach the next one. It never needs its table.
template <class Slot, tag_matcher Matcher>
class slot_cursor {
 public:
  slot_cursor() = default;
  slot_cursor(slot_position<Slot> at, occupancy_index occupancy)
      : tag_(tag_at(at.group, at.index)), slot_(at.slot), occupancy_(occupancy) {}

  /// The first taken slot that is not before `at`.
  static slot_cursor first_from(slot_position<Slot> at, occupancy_index occupancy) {
    slot_cursor cursor(at, occupancy);
    cursor.skip_free_slots();
    return cursor;
  }

  /// Null at the end.
  Slot* slot() const { return slot_; }
  slot_position<Slot> position() const { return {group(), index(), slot_}; }

  /// A group fills from its first slot, so the next slot is usually the next element. The tags are read anew
  /// at each step, because other elements may have come or gone.
  [[gnu::always_inline]] void advance() {
    ++tag_;
    ++slot_;
    if (*tag_ == free_tag || index() == group_slots) {
      skip_free_slots();
    } else if (slot_ == nullptr) {
      __builtin_unreachable();  // Lets the compiler drop the caller's comparison with `end()`.
    }
  }

 private:
  static unsigned taken_in(const control_group& group) { return Matcher::match(group, free_tag) ^ all_slots; }
  static std::uint8_t* tag_at(control_group* group, std::size_t index) {
    return reinterpret_cast<std::uint8_t*>(group) + index;
  }

  /// Groups are aligned, so a tag's address gives its place.
  std::size_t index() const { return reinterpret_cast<std::uintptr_t>(tag_) % sizeof(control_group); }
  control_group* group() const { return reinterpret_cast<control_group*>(tag_ - index()); }

  [[gnu::always_inline]] void skip_free_slots() {
    control_group* next = group();
    Slot* first_slot = slot_ - index();
    unsigned taken = taken_in(*next) & ~0U << index();
    if (taken == 0) {
      std::size_t skipped = 1;
      if (taken = taken_in(next[skipped]); taken == 0) [[unlikely]] {
        skipped += occupancy_.empty_groups_from(next + skipped);
        taken = taken_in(next[skipped]);
      }
      next += skipped;
      first_slot += skipped * group_slots;
      if (next->tags[0] == end_tag) {
        slot_ = nullptr;
        return;
      }
    }
    tag_ = tag_at(next, lowest_slot(taken));
    slot_ = first_slot + lowest_slot(taken);
  }

  std::uint8_t* tag_ = nullptr;
  Slot* slot_ = nullptr;
  occupancy_index occupancy_;
};

}  // namespace hashflood::detail
