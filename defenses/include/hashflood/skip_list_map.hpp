#pragma once

#include <algorithm>
#include <compare>
#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <type_traits>
#include <utility>

#include <hashflood/detail/container_parts.hpp>
#include <hashflood/detail/errors.hpp>
#include <hashflood/detail/skip_list/node_handle.hpp>
#include <hashflood/detail/skip_list/ordered_nodes.hpp>
#include <hashflood/secret.hpp>

namespace hashflood {

/// An ordered map with the interface of `std::map`, as a skip list (Pugh, 1990). It hashes nothing.
///
/// Bound (proved): O(log n) expected time an operation and O(n) expected space, whatever the keys. The height
/// is at most 2·log₂ n, rounded up, with probability at least 1 − 1/n.
/// Assumes: the keys, and which of them are erased, are chosen without knowledge of the nodes' heights.
/// Defeated by: a predictable `Source`, or finding the tall nodes by their cost and erasing them.
///
/// Iterators and references stay valid until their element is erased. An insert of one element that throws
/// leaves the map as it was.
template <class Key, class T, class Compare = std::less<Key>, bit_source Source = secret_source>
class skip_list_map {
  static constexpr bool transparent = requires { typename Compare::is_transparent; };
  template <class K>
  static constexpr bool is_lookup = transparent || std::convertible_to<const K&, Key>;

 public:
  using key_type = Key;
  using mapped_type = T;
  using value_type = std::pair<const Key, T>;
  using size_type = std::size_t;
  using difference_type = std::ptrdiff_t;
  using key_compare = Compare;
  using reference = value_type&;
  using const_reference = const value_type&;
  using pointer = value_type*;
  using const_pointer = const value_type*;
  using iterator = detail::skip_iterator<value_type>;
  using const_iterator = detail::skip_iterator<const value_type>;
  using reverse_iterator = std::reverse_iterator<iterator>;
  using const_reverse_iterator = std::reverse_iterator<const_iterator>;
  using node_type = detail::skip_node_handle<std::remove_const_t<Key>, T>;
  using insert_return_type = detail::node_insertion<iterator, node_type>;

  struct value_compare {
    Compare comp;
    bool operator()(const value_type& left, const value_type& right) const {
      return comp(left.first, right.first);
    }
  };

  skip_list_map() : skip_list_map(Compare()) {}
  explicit skip_list_map(Compare compare) : nodes_(std::move(compare), Source()) {}
  explicit skip_list_map(Source source, Compare compare = {})
      : nodes_(std::move(compare), std::move(source)) {}

  template <detail::legacy_iterator Iterator>
  skip_list_map(Iterator first, Iterator last, Compare compare = Compare())
      : skip_list_map(std::move(compare)) {
    insert(first, last);
  }
  template <detail::legacy_iterator Iterator, std::same_as<Source> Given>
  skip_list_map(Iterator first, Iterator last, Given source) : skip_list_map(std::move(source)) {
    insert(first, last);
  }
  skip_list_map(std::initializer_list<value_type> values, Compare compare = Compare())
      : skip_list_map(values.begin(), values.end(), std::move(compare)) {}
  template <std::same_as<Source> Given>
  skip_list_map(std::initializer_list<value_type> values, Given source)
      : skip_list_map(values.begin(), values.end(), std::move(source)) {}

  /// The copy draws heights of its own.
  skip_list_map(const skip_list_map& other) : skip_list_map(other.nodes_.source(), other.key_comp()) {
    insert(other.begin(), other.end());
  }
  skip_list_map& operator=(const skip_list_map& other) {
    if (this != &other) {
      *this = skip_list_map(other);
    }
    return *this;
  }
  skip_list_map& operator=(std::initializer_list<value_type> values) {
    clear();
    insert(values);
    return *this;
  }
  // NOLINTBEGIN(performance-noexcept-move-constructor): noexcept wherever the comparator's copy is.
  skip_list_map(skip_list_map&&) = default;
  skip_list_map& operator=(skip_list_map&&) = default;
  // NOLINTEND(performance-noexcept-move-constructor)
  ~skip_list_map() = default;

  iterator begin() noexcept { return ++end(); }
  iterator end() noexcept { return iterator(nodes_.levels().end()); }
  const_iterator begin() const noexcept { return ++end(); }
  const_iterator end() const noexcept { return const_iterator(nodes_.levels().end()); }
  const_iterator cbegin() const noexcept { return begin(); }
  const_iterator cend() const noexcept { return end(); }
  reverse_iterator rbegin() noexcept { return reverse_iterator(end()); }
  reverse_iterator rend() noexcept { return reverse_iterator(begin()); }
  const_reverse_iterator rbegin() const noexcept { return const_reverse_iterator(end()); }
  const_reverse_iterator rend() const noexcept { return const_reverse_iterator(begin()); }
  const_reverse_iterator crbegin() const noexcept { return rbegin(); }
  const_reverse_iterator crend() const noexcept { return rend(); }

  bool empty() const noexcept { return size() == 0; }
  size_type size() const noexcept { return nodes_.levels().size(); }
  size_type max_size() const noexcept {
    return std::numeric_limits<difference_type>::max() / sizeof(typename nodes::node);
  }
  /// That of the tallest node now in the map; 0 when it is empty.
  unsigned height() const { return nodes_.levels().height(); }
  key_compare key_comp() const { return nodes_.compare(); }
  value_compare value_comp() const { return {key_comp()}; }

  // Lookups take whatever converts to a key or, with a transparent `Compare`, whatever compares with one.
  // The overloads for a key itself serve `NULL` and braces.
  iterator find(const Key& key) { return find<Key>(key); }
  const_iterator find(const Key& key) const { return find<Key>(key); }
  bool contains(const Key& key) const { return contains<Key>(key); }
  size_type count(const Key& key) const { return count<Key>(key); }
  iterator lower_bound(const Key& key) { return lower_bound<Key>(key); }
  const_iterator lower_bound(const Key& key) const { return lower_bound<Key>(key); }
  iterator upper_bound(const Key& key) { return upper_bound<Key>(key); }
  const_iterator upper_bound(const Key& key) const { return upper_bound<Key>(key); }
  std::pair<iterator, iterator> equal_range(const Key& key) { return equal_range<Key>(key); }
  std::pair<const_iterator, const_iterator> equal_range(const Key& key) const {
    return equal_range<Key>(key);
  }

  template <class K>
    requires is_lookup<K>
  iterator find(const K& key) {
    return found_or_end(nodes_.locate(as_key(key)));
  }
  template <class K>
    requires is_lookup<K>
  const_iterator find(const K& key) const {
    return found_or_end(nodes_.locate(as_key(key)));
  }
  /// Also calls `on_visit()` once for each node that the search compares with the key.
  template <class K = Key, std::invocable Visit>
  const_iterator find(const K& key, Visit on_visit) const {
    return found_or_end(nodes_.locate(as_key(key), on_visit));
  }
  template <class K>
    requires is_lookup<K>
  bool contains(const K& key) const {
    return find(key) != end();
  }
  template <class K>
    requires is_lookup<K>
  size_type count(const K& key) const {
    const auto [first, last] = equal_range(key);
    return static_cast<size_type>(std::distance(first, last));
  }
  template <class K>
    requires is_lookup<K>
  iterator lower_bound(const K& key) {
    return iterator(nodes_.first_not_below(as_key(key)));
  }
  template <class K>
    requires is_lookup<K>
  const_iterator lower_bound(const K& key) const {
    return const_iterator(nodes_.first_not_below(as_key(key)));
  }
  template <class K>
    requires is_lookup<K>
  iterator upper_bound(const K& key) {
    return iterator(nodes_.first_above(as_key(key)));
  }
  template <class K>
    requires is_lookup<K>
  const_iterator upper_bound(const K& key) const {
    return const_iterator(nodes_.first_above(as_key(key)));
  }
  template <class K>
    requires is_lookup<K>
  std::pair<iterator, iterator> equal_range(const K& key) {
    return {lower_bound(key), upper_bound(key)};
  }
  template <class K>
    requires is_lookup<K>
  std::pair<const_iterator, const_iterator> equal_range(const K& key) const {
    return {lower_bound(key), upper_bound(key)};
  }

  T& at(const Key& key) { return present(key)->second; }
  const T& at(const Key& key) const { return present(key)->second; }
  T& operator[](const Key& key) { return try_emplace(key).first->second; }
  T& operator[](Key&& key) { return try_emplace(std::move(key)).first->second; }

  template <class... Args>
  std::pair<iterator, bool> try_emplace(const Key& key, Args&&... args) {
    return insertion(nodes_.try_emplace(nullptr, key, std::forward<Args>(args)...));
  }
  template <class... Args>
  std::pair<iterator, bool> try_emplace(Key&& key, Args&&... args) {
    return insertion(nodes_.try_emplace(nullptr, std::move(key), std::forward<Args>(args)...));
  }
  template <class... Args>
  iterator try_emplace(const_iterator hint, const Key& key, Args&&... args) {
    return iterator(nodes_.try_emplace(link_of(hint), key, std::forward<Args>(args)...).link);
  }
  template <class... Args>
  iterator try_emplace(const_iterator hint, Key&& key, Args&&... args) {
    return iterator(nodes_.try_emplace(link_of(hint), std::move(key), std::forward<Args>(args)...).link);
  }

  template <class... Args>
  std::pair<iterator, bool> emplace(Args&&... args) {
    return insertion(nodes_.emplace(nullptr, std::forward<Args>(args)...));
  }
  template <class... Args>
  iterator emplace_hint(const_iterator hint, Args&&... args) {
    return iterator(nodes_.emplace(link_of(hint), std::forward<Args>(args)...).link);
  }

  std::pair<iterator, bool> insert(const value_type& value) { return try_emplace(value.first, value.second); }
  std::pair<iterator, bool> insert(value_type&& value) {
    return try_emplace(value.first, std::forward<T>(value.second));
  }
  template <class Pair>
    requires std::constructible_from<value_type, Pair>
  std::pair<iterator, bool> insert(Pair&& value) {
    return emplace(std::forward<Pair>(value));
  }
  template <class Pair = value_type>
    requires std::constructible_from<value_type, Pair>
  iterator insert(const_iterator hint, Pair&& value) {
    return emplace_hint(hint, std::forward<Pair>(value));
  }
  void insert(std::initializer_list<value_type> values) { insert(values.begin(), values.end()); }
  /// Takes linear time for sorted keys that follow the map's own.
  template <detail::legacy_iterator Iterator>
  void insert(Iterator first, Iterator last) {
    for (; first != last; ++first) {
      emplace_hint(end(), *first);
    }
  }

  template <class Value = T>
  std::pair<iterator, bool> insert_or_assign(const Key& key, Value&& value) {
    return emplace_or_assign(nullptr, key, std::forward<Value>(value));
  }
  template <class Value = T>
  std::pair<iterator, bool> insert_or_assign(Key&& key, Value&& value) {
    return emplace_or_assign(nullptr, std::move(key), std::forward<Value>(value));
  }
  template <class Value = T>
  iterator insert_or_assign(const_iterator hint, const Key& key, Value&& value) {
    return emplace_or_assign(link_of(hint), key, std::forward<Value>(value)).first;
  }
  template <class Value = T>
  iterator insert_or_assign(const_iterator hint, Key&& key, Value&& value) {
    return emplace_or_assign(link_of(hint), std::move(key), std::forward<Value>(value)).first;
  }

  // Templates, so that braces never mean a node.
  template <std::same_as<node_type> Node>
  insert_return_type insert(Node&& node) {
    const auto [position, inserted] =
        node ? insertion(nodes_.adopt(nullptr, owner_in(node))) : std::pair(end(), false);
    return {position, inserted, std::forward<Node>(node)};
  }
  template <std::same_as<node_type> Node>
  iterator insert(const_iterator hint, Node&& node) {
    return node ? iterator(nodes_.adopt(link_of(hint), owner_in(node)).link) : end();
  }

  node_type extract(const_iterator position) {
    node_type node;
    owner_in(node) = nodes_.extract(link_of(position));
    return node;
  }
  node_type extract(const Key& key) {
    const const_iterator found = find(key);
    return found == end() ? node_type() : extract(found);
  }

  template <class OtherCompare, class OtherSource>
  void merge(skip_list_map<Key, T, OtherCompare, OtherSource>& source) {
    nodes_.merge(source.nodes_);
  }
  template <class OtherCompare, class OtherSource>
  void merge(skip_list_map<Key, T, OtherCompare, OtherSource>&& source) {
    merge(source);
  }

  size_type erase(const Key& key) { return extract(key) ? 1 : 0; }
  iterator erase(const_iterator position) {
    const iterator next(link_of(position)->next);
    extract(position);
    return next;
  }
  iterator erase(iterator position) { return erase(const_iterator(position)); }
  iterator erase(const_iterator first, const_iterator last) {
    while (first != last) {
      first = erase(first);
    }
    return iterator(link_of(last));
  }
  void clear() noexcept { nodes_.clear(); }

  void swap(skip_list_map& other) noexcept(std::is_nothrow_swappable_v<Compare>) {
    nodes_.swap(other.nodes_);
  }
  friend void swap(skip_list_map& left, skip_list_map& right) noexcept(std::is_nothrow_swappable_v<Compare>) {
    left.swap(right);
  }

  friend bool operator==(const skip_list_map& left, const skip_list_map& right) {
    return left.size() == right.size() && std::equal(left.begin(), left.end(), right.begin());
  }

  /// A template, so that elements need an order only where maps are compared.
  template <std::same_as<skip_list_map> Map>
  friend auto operator<=>(const Map& left, const skip_list_map& right) {
    return std::lexicographical_compare_three_way(left.begin(), left.end(), right.begin(), right.end());
  }

 private:
  template <class, class, class, bit_source>
  friend class skip_list_map;
  using nodes = detail::ordered_nodes<std::remove_const_t<Key>, T, Compare, Source>;

  /// Converts once, where each comparison would otherwise convert again.
  template <class K>
  static std::conditional_t<transparent || std::same_as<const K, const Key>, const K&,
                            std::remove_const_t<Key>>
  as_key(const K& key) {
    if constexpr (transparent || std::same_as<const K, const Key>) {
      return key;
    } else {
      return static_cast<std::remove_const_t<Key>>(key);
    }
  }

  iterator found_or_end(typename nodes::place place) const {
    return iterator(place.found ? place.link : nodes_.levels().end());
  }

  static std::pair<iterator, bool> insertion(typename nodes::place place) {
    return {iterator(place.link), !place.found};
  }

  iterator present(const Key& key) const {
    const auto place = nodes_.locate(key);
    if (!place.found) {
      detail::throw_out_of_range("skip_list_map::at: no such key");
    }
    return iterator(place.link);
  }

  template <class K, class Value>
  std::pair<iterator, bool> emplace_or_assign(detail::skip_link* hint, K&& key, Value&& value) {
    const auto result = insertion(nodes_.try_emplace(hint, std::forward<K>(key), std::forward<Value>(value)));
    if (!result.second) {
      // NOLINTNEXTLINE(bugprone-use-after-move): try_emplace left it alone.
      detail::assign_quietly(result.first->second, std::forward<Value>(value));
    }
    return result;
  }

  nodes nodes_;
};

template <detail::legacy_iterator Iterator, class Compare = std::less<detail::iterator_key<Iterator>>>
  requires(!bit_source<Compare>)
skip_list_map(Iterator, Iterator, Compare = Compare())
    -> skip_list_map<detail::iterator_key<Iterator>, detail::iterator_mapped<Iterator>, Compare>;

template <class Key, class T, class Compare = std::less<std::remove_const_t<Key>>>
  requires(!bit_source<Compare>)
skip_list_map(std::initializer_list<std::pair<Key, T>>, Compare = Compare())
    -> skip_list_map<std::remove_const_t<Key>, T, Compare>;

template <class Key, class T, class Compare, class Source, class Predicate>
std::size_t erase_if(skip_list_map<Key, T, Compare, Source>& map, Predicate matches) {
  return detail::erase_matching(map, matches);
}

}  // namespace hashflood
