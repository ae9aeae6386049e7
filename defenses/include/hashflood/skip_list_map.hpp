#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>

#include <hashflood/detail/skip_list/levels.hpp>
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

 public:
  using key_type = Key;
  using mapped_type = T;
  using value_type = std::pair<const Key, T>;
  using size_type = std::size_t;
  using difference_type = std::ptrdiff_t;
  using key_compare = Compare;
  using reference = value_type&;
  using const_reference = const value_type&;
  using iterator = detail::skip_iterator<value_type>;
  using const_iterator = detail::skip_iterator<const value_type>;
  using reverse_iterator = std::reverse_iterator<iterator>;
  using const_reverse_iterator = std::reverse_iterator<const_iterator>;

  skip_list_map() = default;
  explicit skip_list_map(Source source, Compare compare = {})
      : compare_(std::move(compare)), source_(std::move(source)) {}
  explicit skip_list_map(Compare compare) : compare_(std::move(compare)) {}
  template <std::input_iterator Iterator>
  skip_list_map(Iterator first, Iterator last, Source source = {}) : source_(std::move(source)) {
    insert(first, last);
  }
  skip_list_map(std::initializer_list<value_type> values, Source source = {})
      : skip_list_map(values.begin(), values.end(), std::move(source)) {}

  /// The copy draws heights of its own.
  skip_list_map(const skip_list_map& other) : compare_(other.compare_), source_(other.source_) {
    insert(other.begin(), other.end());
  }
  skip_list_map& operator=(const skip_list_map& other) {
    if (this != &other) {
      *this = skip_list_map(other);
    }
    return *this;
  }
  skip_list_map(skip_list_map&&) noexcept(std::is_nothrow_move_constructible_v<Compare>) = default;
  skip_list_map& operator=(skip_list_map&&) noexcept(std::is_nothrow_move_assignable_v<Compare>) = default;
  ~skip_list_map() = default;

  iterator begin() { return ++end(); }
  iterator end() { return iterator(levels_.end()); }
  const_iterator begin() const { return ++end(); }
  const_iterator end() const { return const_iterator(levels_.end()); }
  const_iterator cbegin() const { return begin(); }
  const_iterator cend() const { return end(); }
  reverse_iterator rbegin() { return reverse_iterator(end()); }
  reverse_iterator rend() { return reverse_iterator(begin()); }
  const_reverse_iterator rbegin() const { return const_reverse_iterator(end()); }
  const_reverse_iterator rend() const { return const_reverse_iterator(begin()); }

  bool empty() const { return size() == 0; }
  size_type size() const { return levels_.size(); }
  /// That of the tallest node now in the map; 0 when it is empty.
  unsigned height() const { return levels_.height(); }
  key_compare key_comp() const { return compare_; }

  // Lookups take whatever converts to a key or, with a transparent `Compare`, whatever compares with one.
  template <class K = Key>
  iterator find(const K& key) {
    return iterator(locate(as_key(key), [] {}));
  }
  template <class K = Key>
  const_iterator find(const K& key) const {
    return find(key, [] {});
  }
  /// Also calls `on_visit()` once for each node that the search compares with the key.
  template <class K = Key, std::invocable Visit>
  const_iterator find(const K& key, Visit on_visit) const {
    return const_iterator(locate(as_key(key), on_visit));
  }
  template <class K = Key>
  bool contains(const K& key) const {
    return find(key) != end();
  }
  template <class K = Key>
  size_type count(const K& key) const {
    const auto [first, last] = equal_range(key);
    return static_cast<size_type>(std::distance(first, last));
  }
  template <class K = Key>
  iterator lower_bound(const K& key) {
    return iterator(first_not_below(as_key(key)));
  }
  template <class K = Key>
  const_iterator lower_bound(const K& key) const {
    return const_iterator(first_not_below(as_key(key)));
  }
  template <class K = Key>
  iterator upper_bound(const K& key) {
    return iterator(first_above(as_key(key)));
  }
  template <class K = Key>
  const_iterator upper_bound(const K& key) const {
    return const_iterator(first_above(as_key(key)));
  }
  template <class K = Key>
  std::pair<iterator, iterator> equal_range(const K& key) {
    return {lower_bound(key), upper_bound(key)};
  }
  template <class K = Key>
  std::pair<const_iterator, const_iterator> equal_range(const K& key) const {
    return {lower_bound(key), upper_bound(key)};
  }

  T& at(const Key& key) { return present(find(key))->second; }
  const T& at(const Key& key) const { return present(find(key))->second; }
  T& operator[](const Key& key) { return try_emplace(key).first->second; }
  T& operator[](Key&& key) { return try_emplace(std::move(key)).first->second; }

  template <class... Args>
  std::pair<iterator, bool> try_emplace(const Key& key, Args&&... args) {
    return add(key, std::forward<Args>(args)...);
  }
  template <class... Args>
  std::pair<iterator, bool> try_emplace(Key&& key, Args&&... args) {
    return add(std::move(key), std::forward<Args>(args)...);
  }
  template <class... Args>
  std::pair<iterator, bool> emplace(Args&&... args) {
    std::pair<Key, T> value(std::forward<Args>(args)...);
    return add(std::move(value.first), std::move(value.second));
  }
  std::pair<iterator, bool> insert(const value_type& value) { return add(value.first, value.second); }
  std::pair<iterator, bool> insert(value_type&& value) { return add(value.first, std::move(value.second)); }
  /// The hint is ignored; this serves `std::inserter`.
  iterator insert(const_iterator /*hint*/, value_type value) { return insert(std::move(value)).first; }
  void insert(std::initializer_list<value_type> values) { insert(values.begin(), values.end()); }
  template <std::input_iterator Iterator>
  void insert(Iterator first, Iterator last) {
    for (; first != last; ++first) {
      emplace(*first);
    }
  }
  std::pair<iterator, bool> insert_or_assign(Key key, T value) {
    if (const iterator found = find(key); found != end()) {
      found->second = std::move(value);
      return {found, false};
    }
    return add(std::move(key), std::move(value));
  }

  size_type erase(const Key& key) {
    typename levels::trail trail;
    detail::skip_ring* found = first_not_below(key, &trail);
    if (!holds(found, key)) {
      return 0;
    }
    levels_.erase(found, trail);
    return 1;
  }
  /// Takes a search, unlike that of `std::map`.
  iterator erase(const_iterator position) {
    const iterator next(link_of(position)->next);
    erase(position->first);
    return next;
  }
  iterator erase(iterator position) { return erase(const_iterator(position)); }
  iterator erase(const_iterator first, const_iterator last) {
    while (first != last) {
      first = erase(first);
    }
    return iterator(link_of(last));
  }
  void clear() noexcept { levels_ = levels(); }

  void swap(skip_list_map& other) noexcept(std::is_nothrow_swappable_v<skip_list_map>) {
    std::swap(*this, other);
  }

  friend bool operator==(const skip_list_map& left, const skip_list_map& right) {
    return left.size() == right.size() && std::equal(left.begin(), left.end(), right.begin());
  }

 private:
  using levels = detail::skip_levels<value_type>;

  /// Converts once, where each comparison would otherwise convert again.
  template <class K>
  static std::conditional_t<transparent || std::same_as<K, Key>, const K&, Key> as_key(const K& key) {
    if constexpr (std::is_arithmetic_v<K> && std::is_arithmetic_v<Key> && !transparent &&
                  !std::same_as<K, Key>) {
      return static_cast<Key>(key);
    } else {
      return key;
    }
  }

  template <class K>
  detail::skip_ring* first_not_below(const K& key, typename levels::trail* trail = nullptr) const {
    return levels_.search([&](const value_type& value) { return compare_(value.first, key); }, trail);
  }

  template <class K>
  detail::skip_ring* first_above(const K& key) const {
    return levels_.search([&](const value_type& value) { return !compare_(key, value.first); });
  }

  /// For the first node that is not below the key.
  template <class K>
  bool holds(detail::skip_ring* link, const K& key) const {
    return link != levels_.end() && !compare_(key, const_iterator(link)->first);
  }

  template <class K, class Visit>
  detail::skip_ring* locate(const K& key, Visit on_visit) const {
    detail::skip_ring* found = levels_.search([&](const value_type& value) {
      on_visit();
      return compare_(value.first, key);
    });
    return holds(found, key) ? found : levels_.end();
  }

  template <class Iterator>
  Iterator present(Iterator found) const {
    if (link_of(found) == levels_.end()) {
      throw std::out_of_range("skip_list_map::at: no such key");
    }
    return found;
  }

  template <class K, class... Args>
  std::pair<iterator, bool> add(K&& key, Args&&... args) {
    typename levels::trail trail;
    detail::skip_ring* successor = first_not_below(key, &trail);
    if (holds(successor, key)) {
      return {iterator(successor), false};
    }
    auto node = levels::node::make(detail::skip_list_height(source_), std::piecewise_construct,
                                   std::forward_as_tuple(std::forward<K>(key)),
                                   std::forward_as_tuple(std::forward<Args>(args)...));
    return {iterator(levels_.link(std::move(node), successor, trail)), true};
  }

  levels levels_;
  [[no_unique_address]] Compare compare_{};
  [[no_unique_address]] Source source_;
};

}  // namespace hashflood
