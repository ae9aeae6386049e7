#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <utility>

#include <hashflood/detail/guarded/map_interface.hpp>
#include <hashflood/probe_statistics.hpp>

namespace hashflood {

/// A flat hash map whose lookups read a fixed number of groups at worst, even if its seed leaks.
///
/// It has the interface of `std::unordered_map`, less buckets and node handles, and takes every key that
/// `seeded_hash` does. Any insert may invalidate iterators and references, even after `reserve`.
template <class Key, class Mapped, class Allocator = std::allocator<std::pair<const Key, Mapped>>>
class guarded_map
    : public detail::map_interface<detail::guarded_table<detail::map_elements<Key, Mapped>, Allocator>> {
  using base = typename guarded_map::map_interface;

 public:
  using base::base;

  guarded_map& operator=(std::initializer_list<std::pair<const Key, Mapped>> values) {
    this->clear();
    this->insert(values);
    return *this;
  }

  friend void swap(guarded_map& left, guarded_map& right) noexcept { left.swap(right); }
};

template <class Key, class Mapped, class Allocator, class Predicate>
std::size_t erase_if(guarded_map<Key, Mapped, Allocator>& map, Predicate matches) {
  return detail::erase_matching(map, matches);
}

}  // namespace hashflood
