#pragma once

#include <cstddef>
#include <cstdint>

#include <hashflood/detail/guarded/control_group.hpp>
#include <hashflood/detail/guarded/occupancy_index.hpp>

namespace hashflood::detail {

/// A slot and its tag. Both are null for "nowhere".
template <class Slot>
struct slot_position {
  std::uint8_t* tag = nullptr;
  Slot* slot = nullptr;

  explicit operator bool() const { return slot != nullptr; }
};

/// A taken slot, or the end, with all that it takes to reach the next one. It never needs its table.
template <class Slot, tag_matcher Matcher>
class slot_cursor {
 public:
  slot_cursor() = default;

  [[gnu::always_inline]] slot_cursor(slot_position<Slot> at, occupancy_index occupancy)
      : slot_(at.slot), occupancy_(occupancy) {
    // Groups are aligned, so a tag's address gives its place.
    const std::size_t index = reinterpret_cast<std::uintptr_t>(at.tag) % sizeof(control_group);
    group_ = reinterpret_cast<control_group*>(at.tag - index);
    from_here_ = ~0U << index;
  }

  /// The first taken slot that is not before `at`.
  static slot_cursor first_from(slot_position<Slot> at, occupancy_index occupancy) {
    slot_cursor cursor(at, occupancy);
    cursor.move_to_first_of(cursor.from_here_);
    return cursor;
  }

  /// Null at the end.
  Slot* slot() const { return slot_; }
  slot_position<Slot> position() const { return {&group_->tags[lowest(from_here_)], slot_}; }

  [[gnu::always_inline]] void advance() { move_to_first_of(from_here_ << 1); }

 private:
  static unsigned lowest(unsigned bits) { return static_cast<unsigned>(__builtin_ctz(bits)); }
  static unsigned taken_in(const control_group& group) { return Matcher::match(group, free_tag) ^ all_slots; }

  [[gnu::always_inline]] void move_to_first_of(unsigned wanted) {
    Slot* first_slot = slot_ - lowest(from_here_);
    unsigned taken = taken_in(*group_) & wanted;
    if (taken == 0) {
      std::size_t skipped = 1;
      if (taken = taken_in(group_[skipped]); taken == 0) [[unlikely]] {
        skipped += occupancy_.empty_groups_from(group_ + skipped);
        taken = taken_in(group_[skipped]);
      }
      group_ += skipped;
      first_slot += skipped * group_slots;
      if (group_->tags[0] == end_tag) {
        slot_ = nullptr;
        return;
      }
    }
    from_here_ = taken | -taken;
    slot_ = first_slot + lowest(taken);
    if (slot_ == nullptr) {
      __builtin_unreachable();  // Lets the compiler drop the caller's comparison with `end()`.
    }
  }

  control_group* group_ = nullptr;
  Slot* slot_ = nullptr;
  /// The bit of this slot, and every bit above it. A mask makes each step wait less for the one before.
  unsigned from_here_ = 0;
  occupancy_index occupancy_;
};

}  // namespace hashflood::detail
