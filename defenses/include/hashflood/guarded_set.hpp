#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>

#include <hashflood/detail/guarded/table_interface.hpp>
#include <hashflood/probe_statistics.hpp>

namespace hashflood {

/// The set that goes with `guarded_map`, with the same bound and the interface of `std::unordered_set`.
template <class Key, class Allocator = std::allocator<Key>>
// NOLINTNEXTLINE(bugprone-exception-escape): its move assignment is noexcept only where it cannot throw.
class guarded_set
    : public detail::table_interface<detail::guarded_table<detail::set_elements<Key>, Allocator>> {
  using base = typename guarded_set::table_interface;

 public:
  using base::base;

  guarded_set& operator=(std::initializer_list<Key> keys) {
    this->clear();
    this->insert(keys);
    return *this;
  }

  friend void swap(guarded_set& left, guarded_set& right) noexcept { left.swap(right); }
};

template <class Key, class Allocator, class Predicate>
std::size_t erase_if(guarded_set<Key, Allocator>& set, Predicate matches) {
  return detail::erase_matching(set, matches);
}

}  // namespace hashflood
