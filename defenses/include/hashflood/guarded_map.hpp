#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <type_traits>
#include <utility>

#include <hashflood/detail/guarded/map_interface.hpp>
#include <hashflood/probe_statistics.hpp>

namespace hashflood {

/// A flat hash map whose lookups read a fixed number of groups at worst, even if its seed leaks.
///
/// It has the interface of `std::unordered_map`, less buckets, and takes every key that
/// `seeded_hash` does. Any insert may invalidate iterators and references, even after `reserve`.
template <class Key, class Mapped, class Allocator = std::allocator<std::pair<const Key, Mapped>>>
class guarded_map
    : public detail::map_interface<
          detail::guarded_table<detail::map_elements<std::remove_const_t<Key>, Mapped>, Allocator>> {
  using base = typename guarded_map::map_interface;

 public:
  using base::base;

  guarded_map() = default;
  // Not just inherited: GCC deduces the template arguments from braces only if the class declares it.
  guarded_map(std::initializer_list<std::pair<const Key, Mapped>> values) : base(values) {}

  guarded_map& operator=(std::initializer_list<std::pair<const Key, Mapped>> values) {
    this->clear();
    this->insert(values);
    return *this;
  }

  friend void swap(guarded_map& left, guarded_map& right) noexcept { left.swap(right); }
};

template <detail::legacy_iterator Input>
guarded_map(Input, Input, std::size_t = 0)
    -> guarded_map<detail::iterator_key<Input>, detail::iterator_mapped<Input>>;

template <class Key, class Mapped>
guarded_map(std::initializer_list<std::pair<Key, Mapped>>, std::size_t = 0)
    -> guarded_map<std::remove_const_t<Key>, Mapped>;

template <class Key, class Mapped, class Allocator, class Predicate>
std::size_t erase_if(guarded_map<Key, Mapped, Allocator>& map, Predicate matches) {
  return detail::erase_matching(map, matches);
}

}  // namespace hashflood
