#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <utility>

#include <hashflood/detail/container_parts.hpp>
#include <hashflood/detail/guarded/guarded_table.hpp>
#include <hashflood/detail/guarded/node_handle.hpp>
#include <hashflood/detail/guarded/table_iterator.hpp>
#include <hashflood/detail/inlined_call.hpp>

namespace hashflood::detail {

/// What `insert` takes through a template. A set takes any key by const reference, which a bit-field needs.
template <class Value, class Elements>
concept element_argument = requires { typename Elements::mapped_type; } &&
                           std::constructible_from<typename Elements::value_type, Value>;

template <class Key, class Elements>
concept set_argument =
    !requires { typename Elements::mapped_type; } && key_argument<Key, typename Elements::key_type> &&
    std::constructible_from<typename Elements::key_type, const Key&>;

/// The part of the standard's unordered container interface that maps and sets share, over a `guarded_table`.
/// A "bucket" is a slot.
///
/// A function that takes a key has the standard's overloads, so that bit-fields, `NULL` and braces work, and
/// a template for stand-ins and other conversions.
template <class Table>
class table_interface {
  using elements = typename Table::elements;
  using movable_type = typename elements::movable_type;
  using traits = std::allocator_traits<typename Table::allocator_type>;
  static constexpr bool always_takes_memory =
      traits::propagate_on_container_move_assignment::value || traits::is_always_equal::value;

 public:
  using key_type = typename elements::key_type;
  using value_type = typename elements::value_type;
  using size_type = std::size_t;
  using difference_type = std::ptrdiff_t;
  using hasher = typename Table::hasher;
  using key_equal = keys_equal;
  using allocator_type = typename Table::allocator_type;
  using reference = value_type&;
  using const_reference = const value_type&;
  using pointer = value_type*;
  using const_pointer = const value_type*;
  using iterator = table_iterator<Table, typename elements::visible_type>;
  using const_iterator = table_iterator<Table, const value_type>;
  using node_type = node_handle<elements, allocator_type>;
  using insert_return_type = node_insertion<iterator, node_type>;

  /// The most groups of 15 slots that a lookup reads.
  static constexpr size_type probe_bound = Table::probe_bound;

  table_interface() : table_(allocator_type()) {}
  explicit table_interface(const allocator_type& allocator) : table_(allocator) {}

  explicit table_interface(size_type buckets, const allocator_type& allocator = {}) : table_(allocator) {
    rehash(buckets);
  }

  template <legacy_iterator Input>
  table_interface(Input first, Input last, size_type buckets = 0, const allocator_type& allocator = {})
      : table_interface(buckets, allocator) {
    insert(first, last);
  }

  template <legacy_iterator Input>
  table_interface(Input first, Input last, const allocator_type& allocator)
      : table_interface(first, last, 0, allocator) {}

  table_interface(std::initializer_list<value_type> values, size_type buckets = 0,
                  const allocator_type& allocator = {})
      : table_interface(values.begin(), values.end(), buckets, allocator) {}

  table_interface(std::initializer_list<value_type> values, const allocator_type& allocator)
      : table_interface(values, 0, allocator) {}

  /// A copy has a secret of its own, and so another order.
  table_interface(const table_interface& other)
      : table_interface(other, traits::select_on_container_copy_construction(other.get_allocator())) {}

  table_interface(const table_interface& other, const allocator_type& allocator) : table_(allocator) {
    reserve(other.size());
    insert(other.begin(), other.end());
  }

  table_interface(table_interface&&) noexcept = default;

  table_interface(table_interface&& other, const allocator_type& allocator) : table_(allocator) {
    move_from(other);
  }

  table_interface& operator=(const table_interface& other) {
    if (this != &other) {
      constexpr bool propagate = traits::propagate_on_container_copy_assignment::value;
      table_interface copy(other, propagate ? other.get_allocator() : get_allocator());
      table_.template take<propagate>(copy.table_);
    }
    return *this;
  }

  // Between unequal allocators it must allocate, which is why it is not always noexcept.
  // NOLINTNEXTLINE(performance-noexcept-move-constructor,bugprone-exception-escape)
  table_interface& operator=(table_interface&& other) noexcept(always_takes_memory) {
    if (this == &other) {
      return *this;
    }
    if constexpr (always_takes_memory) {
      table_.template take<traits::propagate_on_container_move_assignment::value>(other.table_);
    } else {
      move_from(other);
    }
    return *this;
  }

  iterator begin() noexcept { return iterator(table_.array().first()); }
  const_iterator begin() const noexcept { return iterator(table_.array().first()); }
  const_iterator cbegin() const noexcept { return begin(); }
  iterator end() noexcept { return {}; }
  const_iterator end() const noexcept { return {}; }
  const_iterator cend() const noexcept { return {}; }

  [[nodiscard]] bool empty() const noexcept { return size() == 0; }
  size_type size() const noexcept { return table_.size(); }
  size_type max_size() const noexcept { return Table::max_size(); }

  template <class... Arguments>
  HASHFLOOD_ENTRY_POINT std::pair<iterator, bool> emplace(Arguments&&... arguments) {
    return call_inlined<&emplace_in<Arguments...>>(*this, std::forward<Arguments>(arguments)...);
  }

  template <class... Arguments>
  iterator emplace_hint(const_iterator /*hint*/, Arguments&&... arguments) {
    return emplace(std::forward<Arguments>(arguments)...).first;
  }

  /// Braces make an element with a key that can be moved.
  std::pair<iterator, bool> insert(movable_type&& value) { return emplace(std::move(value)); }
  iterator insert(const_iterator /*hint*/, movable_type&& value) { return emplace(std::move(value)).first; }

  template <element_argument<elements> Value>
  std::pair<iterator, bool> insert(Value&& value) {
    return emplace(std::forward<Value>(value));
  }

  template <element_argument<elements> Value>
  iterator insert(const_iterator /*hint*/, Value&& value) {
    return emplace(std::forward<Value>(value)).first;
  }

  template <set_argument<elements> Key = key_type>
  std::pair<iterator, bool> insert(const Key& key) {
    return emplace(key);
  }

  template <set_argument<elements> Key = key_type>
  iterator insert(const_iterator /*hint*/, const Key& key) {
    return emplace(key).first;
  }

  template <legacy_iterator Input>
  void insert(Input first, Input last) {
    for (; first != last; ++first) {
      emplace(*first);
    }
  }

  void insert(std::initializer_list<value_type> values) { insert(values.begin(), values.end()); }

  // Templates, so that braces never mean a node.
  template <std::same_as<node_type> Node>
  insert_return_type insert(Node&& node) {
    const iterator position = insert(end(), std::forward<Node>(node));
    // NOLINTNEXTLINE(bugprone-use-after-move): a node that is refused stays as it was.
    return {position, position != end() && node.empty(), std::forward<Node>(node)};
  }

  template <std::same_as<node_type> Node>
  iterator insert(const_iterator /*hint*/, Node&& node) {
    if (node.empty()) {
      return end();
    }
    const auto [at, inserted] = table_.adopt(*node.allocator_, &node.slot_);
    if (inserted) {
      node.allocator_.reset();
    }
    return iterator_at(at);
  }

  node_type extract(const_iterator at) { return extract_found(at.at_.position()); }
  node_type extract(const key_type& key) { return extract_found(locate(key)); }
  template <key_argument<key_type> Key>
    requires(!std::convertible_to<Key, const_iterator>)
  node_type extract(const Key& key) {
    return extract_found(locate(key));
  }

  iterator erase(const_iterator at) noexcept { return iterator(table_.erase_and_advance(at.at_)); }

  template <std::same_as<iterator> Iterator>
  iterator erase(Iterator at) noexcept {
    return erase(const_iterator(at));
  }

  iterator erase(const_iterator first, const_iterator last) noexcept {
    while (first != last) {
      first = erase(first);
    }
    return iterator(last.at_);
  }

  HASHFLOOD_ENTRY_POINT size_type erase(const key_type& key) {
    return call_inlined<&erase_from<key_type>>(*this, key);
  }
  template <key_argument<key_type> Key>
    requires(!std::convertible_to<Key, const_iterator>)
  HASHFLOOD_ENTRY_POINT size_type erase(const Key& key) {
    return call_inlined<&erase_from<Key>>(*this, key);
  }

  void clear() noexcept { table_.clear(); }
  void swap(table_interface& other) noexcept { table_.swap(other.table_); }

  void merge(table_interface& source) {
    if (this != &source) {
      table_.merge(source.table_);
    }
  }
  void merge(table_interface&& source) { merge(source); }

  HASHFLOOD_ENTRY_POINT iterator find(const key_type& key) {
    return call_inlined<&find_in<iterator, key_type>>(*this, key);
  }
  HASHFLOOD_ENTRY_POINT const_iterator find(const key_type& key) const {
    return call_inlined<&find_in<const_iterator, key_type>>(*this, key);
  }
  template <key_argument<key_type> Key>
  HASHFLOOD_ENTRY_POINT iterator find(const Key& key) {
    return call_inlined<&find_in<iterator, Key>>(*this, key);
  }
  template <key_argument<key_type> Key>
  HASHFLOOD_ENTRY_POINT const_iterator find(const Key& key) const {
    return call_inlined<&find_in<const_iterator, Key>>(*this, key);
  }

  HASHFLOOD_ENTRY_POINT bool contains(const key_type& key) const {
    return call_inlined<&is_in<key_type>>(*this, key);
  }
  template <key_argument<key_type> Key>
  HASHFLOOD_ENTRY_POINT bool contains(const Key& key) const {
    return call_inlined<&is_in<Key>>(*this, key);
  }

  HASHFLOOD_ENTRY_POINT size_type count(const key_type& key) const { return contains(key) ? 1 : 0; }
  template <key_argument<key_type> Key>
  HASHFLOOD_ENTRY_POINT size_type count(const Key& key) const {
    return contains(key) ? 1 : 0;
  }

  std::pair<iterator, iterator> equal_range(const key_type& key) { return range_of(find(key), end()); }
  std::pair<const_iterator, const_iterator> equal_range(const key_type& key) const {
    return range_of(find(key), end());
  }
  template <key_argument<key_type> Key>
  std::pair<iterator, iterator> equal_range(const Key& key) {
    return range_of(find(key), end());
  }
  template <key_argument<key_type> Key>
  std::pair<const_iterator, const_iterator> equal_range(const Key& key) const {
    return range_of(find(key), end());
  }

  size_type max_bucket_count() const noexcept { return Table::array_type::most_groups() * group_slots; }
  size_type bucket_count() const noexcept { return table_.array().group_count() * group_slots; }

  float load_factor() const noexcept {
    return empty() ? 0 : static_cast<float>(size()) / static_cast<float>(bucket_count());
  }

  float max_load_factor() const noexcept { return 0.875F; }
  /// Ignored, as the standard allows: the bound depends on the load.
  void max_load_factor(float /*hint*/) noexcept {}

  /// Resizes to at least `buckets` slots, and may shrink. `rehash(0)` frees what the elements do not need.
  void rehash(size_type buckets) {
    const size_type groups = std::min(buckets / group_slots + (buckets % group_slots != 0 ? 1 : 0),
                                      2 * Table::array_type::most_groups());
    table_.fit(Table::array_type::load_limit(groups));
  }

  void reserve(size_type count) { table_.reserve(count); }

  /// A copy of the present function, secret included. A re-keying replaces it.
  hasher hash_function() const { return table_.hash(); }
  key_equal key_eq() const { return {}; }
  allocator_type get_allocator() const noexcept { return table_.allocator(); }

  /// How often the guard has drawn a new secret. Anything but 0 suggests an attack.
  size_type rekey_count() const noexcept { return table_.rekey_count(); }
  bool escalated() const noexcept { return table_.hash().escalated(); }
  /// Takes time linear in `bucket_count()`, so that other operations need keep no counts.
  probe_statistics statistics() const { return table_.statistics(); }

  friend bool operator==(const table_interface& left, const table_interface& right) {
    return left.size() == right.size() && std::all_of(left.begin(), left.end(), [&](const value_type& value) {
             const const_iterator twin = right.find(elements::key_of(value));
             return twin != right.end() && elements::same_payload(*twin, value);
           });
  }

 protected:
  template <bool CanDrop = true, class Key, class... Arguments>
  [[gnu::always_inline]] std::pair<iterator, bool> insert_with(const Key& key, Arguments&&... arguments) {
    const auto [at, inserted] =
        table_.template insert<CanDrop>(lookup_form<key_type>(key), std::forward<Arguments>(arguments)...);
    return {iterator_at(at), inserted};
  }

 private:
  [[gnu::always_inline]] iterator iterator_at(typename Table::position at) const {
    return iterator(table_.array().cursor_at(at));
  }

  template <class Key>
  [[gnu::always_inline]] typename Table::position locate(const Key& key) const {
    return table_.find(lookup_form<key_type>(key));
  }

  template <class Iterator, class Key>
  [[gnu::always_inline]] static Iterator find_in(const table_interface& self, const Key& key) {
    return self.iterator_at(self.locate(key));
  }

  template <class Key>
  [[gnu::always_inline]] static bool is_in(const table_interface& self, const Key& key) {
    return static_cast<bool>(self.locate(key));
  }

  template <class... Arguments>
  [[gnu::always_inline]] static std::pair<iterator, bool> emplace_in(table_interface& self,
                                                                     Arguments&&... arguments) {
    if constexpr (requires { elements::key_among(arguments...); }) {
      return self.template insert_with<elements::template can_drop<Arguments...>>(
          elements::key_among(arguments...), std::forward<Arguments>(arguments)...);
    } else {
      const auto [at, inserted] = self.table_.construct_and_insert(std::forward<Arguments>(arguments)...);
      return {self.iterator_at(at), inserted};
    }
  }

  template <class Key>
  [[gnu::always_inline]] static size_type erase_from(table_interface& self, const Key& key) {
    const auto found = self.locate(key);
    if (found) {
      self.table_.erase(found);
    }
    return found ? 1 : 0;
  }

  node_type extract_found(typename Table::position found) {
    node_type node;
    if (found) {
      table_.extract(found, node.fill(get_allocator()));
    }
    return node;
  }

  void move_from(table_interface& other) {
    if (get_allocator() == other.get_allocator()) {
      table_.template take<false>(other.table_);
    } else {
      table_interface moved(get_allocator());
      moved.reserve(other.size());
      moved.merge(other);
      table_.template take<false>(moved.table_);
    }
  }

  Table table_;
};

}  // namespace hashflood::detail
