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

  guarded_set() = default;
  // Not just inherited: GCC deduces the template arguments from braces only if the class declares it.
  guarded_set(std::initializer_list<Key> keys) : base(keys) {}

  guarded_set& operator=(std::initializer_list<Key> keys) {
    this->clear();
    this->insert(keys);
    return *this;
  }

  friend void swap(guarded_set& left, guarded_set& right) noexcept { left.swap(right); }
};

template <detail::legacy_iterator Input>
guarded_set(Input, Input, std::size_t = 0) -> guarded_set<detail::iterator_value<Input>>;

template <class Key>
guarded_set(std::initializer_list<Key>, std::size_t = 0) -> guarded_set<Key>;

template <class Key, class Allocator, class Predicate>
std::size_t erase_if(guarded_set<Key, Allocator>& set, Predicate matches) {
  return detail::erase_matching(set, matches);
}

}  // namespace hashflood
