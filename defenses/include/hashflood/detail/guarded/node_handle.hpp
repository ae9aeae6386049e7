#pragma once

#include <optional>
#include <utility>

#include <hashflood/detail/container_parts.hpp>
#include <hashflood/detail/guarded/element_storage.hpp>

namespace hashflood::detail {

template <class Table>
class table_interface;

/// The types that a map's and a set's node handle name.
template <class Elements>
struct node_types {
  using value_type = typename Elements::value_type;
};

template <class Key, class Mapped>
struct node_types<map_elements<Key, Mapped>> {
  using key_type = Key;
  using mapped_type = Mapped;
};

/// Owns an element that was extracted from a guarded table. A flat element moves with its handle.
template <class Elements, class Allocator>
class node_handle : public node_types<Elements> {
  using storage = element_storage<Elements, Allocator>;
  static constexpr bool is_of_map = requires { typename Elements::mapped_type; };

 public:
  using allocator_type = Allocator;

  node_handle() = default;
  node_handle(node_handle&& other) noexcept { take(other); }

  node_handle& operator=(node_handle&& other) noexcept {
    if (this != &other) {
      const node_handle old(std::move(*this));
      take(other);
    }
    return *this;
  }

  ~node_handle() {
    if (allocator_) {
      storage::destroy(*allocator_, &slot_);
    }
  }

  [[nodiscard]] bool empty() const noexcept { return !allocator_; }
  explicit operator bool() const noexcept { return !empty(); }
  allocator_type get_allocator() const { return *allocator_; }

  auto& value() const
    requires(!is_of_map)
  {
    return storage::element(&slot_);
  }

  auto& key() const
    requires is_of_map
  {
    return const_cast<typename Elements::key_type&>(storage::key(&slot_));
  }

  auto& mapped() const
    requires is_of_map
  {
    return storage::element(&slot_).second;
  }

  void swap(node_handle& other) noexcept { std::swap(*this, other); }
  friend void swap(node_handle& left, node_handle& right) noexcept { left.swap(right); }

 private:
  template <class>
  friend class table_interface;

  /// Gives the slot, into which the caller must move an element.
  typename storage::slot_type* fill(const Allocator& allocator) noexcept {
    allocator_.emplace(allocator);
    return &slot_;
  }

  void take(node_handle& other) noexcept {
    if (other.allocator_) {
      storage::relocate(&other.slot_, fill(*other.allocator_));
      other.allocator_.reset();
    }
  }

  mutable typename storage::slot_type slot_;
  /// Present exactly when the slot holds an element.
  std::optional<Allocator> allocator_;
};

}  // namespace hashflood::detail
