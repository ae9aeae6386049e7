#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <type_traits>

namespace hashflood::detail {

template <class Table>
class table_interface;

/// `Visible` is the element type, const or not.
template <class Table, class Visible>
class table_iterator {
 public:
  using iterator_category = std::forward_iterator_tag;
  using value_type = std::remove_const_t<Visible>;
  using difference_type = std::ptrdiff_t;
  using pointer = Visible*;
  using reference = Visible&;

  table_iterator() = default;

  template <std::same_as<value_type> Mutable>
    requires std::is_const_v<Visible>
  table_iterator(const table_iterator<Table, Mutable>& other) : at_(other.at_) {}

  reference operator*() const { return Table::storage::element(at_.slot()); }
  pointer operator->() const { return std::addressof(**this); }

  table_iterator& operator++() {
    at_.advance();
    return *this;
  }

  table_iterator operator++(int) {
    const table_iterator before = *this;
    ++*this;
    return before;
  }

  friend bool operator==(const table_iterator& left, const table_iterator& right) {
    return left.at_.slot() == right.at_.slot();
  }

 private:
  friend class table_interface<Table>;
  template <class, class>
  friend class table_iterator;

  explicit table_iterator(typename Table::array_type::cursor at) : at_(at) {}

  typename Table::array_type::cursor at_;
};

}  // namespace hashflood::detail
