#pragma once

#include <type_traits>
#include <utility>

#include <hashflood/detail/skip_list/node.hpp>

namespace hashflood::detail {

/// Owns a node that was extracted from a `skip_list_map`.
template <class Key, class Mapped>
class skip_node_handle {
 public:
  using key_type = Key;
  using mapped_type = Mapped;

  [[nodiscard]] bool empty() const noexcept { return !node_; }
  explicit operator bool() const noexcept { return !empty(); }

  key_type& key() const { return const_cast<key_type&>(node_->value().first); }
  mapped_type& mapped() const { return node_->value().second; }

  void swap(skip_node_handle& other) noexcept { node_.swap(other.node_); }
  friend void swap(skip_node_handle& left, skip_node_handle& right) noexcept { left.swap(right); }

  friend auto& owner_in(skip_node_handle& handle) { return handle.node_; }

 private:
  typename skip_node<std::pair<const Key, Mapped>>::owner node_;
};

}  // namespace hashflood::detail
