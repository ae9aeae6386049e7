#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

namespace hashflood::detail {

/// Walks the full slots of an array of optionals. `Value` is const for a const_iterator.
template <class Value>
class full_slot_iterator {
 public:
  using iterator_category = std::forward_iterator_tag;
  using value_type = std::remove_const_t<Value>;
  using difference_type = std::ptrdiff_t;
  using pointer = Value*;
  using reference = Value&;
  using slot =
      std::conditional_t<std::is_const_v<Value>, const std::optional<value_type>, std::optional<value_type>>;

  full_slot_iterator() = default;
  /// At the first full slot from `first` on.
  full_slot_iterator(slot* first, slot* last) : at_(first), last_(last) {
    while (at_ != last_ && !at_->has_value()) {
      ++at_;
    }
  }
  template <std::same_as<value_type> Mutable>
    requires std::is_const_v<Value>
  full_slot_iterator(full_slot_iterator<Mutable> other) : at_(other.at_), last_(other.last_) {}

  reference operator*() const { return **at_; }
  pointer operator->() const { return std::addressof(**at_); }
  full_slot_iterator& operator++() { return *this = {at_ + 1, last_}; }
  full_slot_iterator operator++(int) { return std::exchange(*this, {at_ + 1, last_}); }

  friend bool operator==(full_slot_iterator, full_slot_iterator) = default;

 private:
  friend full_slot_iterator<const Value>;

  slot* at_ = nullptr;
  slot* last_ = nullptr;
};

}  // namespace hashflood::detail
