#pragma once

#include <optional>

namespace hashflood::detail {

/// A slot in which an element's constructor or destructor is running. That code may call back into the table,
/// for which the slot is free. So the table gives the slot to no other element, and if it leaves the array
/// behind, the array is kept until the code has ended.
template <class Array, class Allocator>
class busy_slot {
 public:
  /// `registry` points to this for as long as this lives.
  [[gnu::always_inline]] busy_slot(busy_slot*& registry, typename Array::position at)
      : registry_(registry), at_(at) {
    registry_ = this;
  }
  busy_slot(const busy_slot&) = delete;
  busy_slot& operator=(const busy_slot&) = delete;

  [[gnu::always_inline]] ~busy_slot() {
    registry_ = nullptr;
    if (kept_) [[unlikely]] {
      kept_->array.release(kept_->allocator);
    }
  }

  auto* slot() const { return at_.slot; }
  bool saw_change() const { return saw_change_; }
  void note_change() { saw_change_ = true; }

  bool keep_if_its_own(const Array& array, const Allocator& allocator) noexcept {
    const bool is_its_own = array.holds(at_);
    if (is_its_own) {
      kept_.emplace(kept_array{array, allocator});
    }
    return is_its_own;
  }

 private:
  struct kept_array {
    Array array;
    Allocator allocator;
  };

  busy_slot*& registry_;
  typename Array::position at_;
  bool saw_change_ = false;
  std::optional<kept_array> kept_;
};

}  // namespace hashflood::detail
