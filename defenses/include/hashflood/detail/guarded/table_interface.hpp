#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <utility>

#include <hashflood/detail/guarded/guarded_table.hpp>
#include <hashflood/detail/guarded/table_iterator.hpp>

namespace hashflood::detail {

/// Converts to an element, or holds a stand-in for a key, such as a string view, from which one can be made.
template <class Value, class Elements>
concept element_argument = std::convertible_to<Value, typename Elements::value_type> ||
                           (std::constructible_from<typename Elements::value_type, Value> &&
                            requires(Value value) { Elements::key_among(value); });

/// The part of the standard's unordered container interface that maps and sets share, over a `guarded_table`.
/// A "bucket" is a slot.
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

  /// The most groups of 15 slots that a lookup reads.
  static constexpr size_type probe_bound = Table::probe_bound;

  table_interface() : table_(allocator_type()) {}
  explicit table_interface(const allocator_type& allocator) : table_(allocator) {}

  explicit table_interface(size_type buckets, const allocator_type& allocator = {}) : table_(allocator) {
    rehash(buckets);
  }

  template <std::input_iterator Input>
  table_interface(Input first, Input last, size_type buckets = 0, const allocator_type& allocator = {})
      : table_interface(buckets, allocator) {
    insert(first, last);
  }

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

  iterator begin() noexcept { return iterator(first_position()); }
  const_iterator begin() const noexcept { return const_iterator(first_position()); }
  const_iterator cbegin() const noexcept { return begin(); }
  iterator end() noexcept { return {}; }
  const_iterator end() const noexcept { return {}; }
  const_iterator cend() const noexcept { return {}; }

  [[nodiscard]] bool empty() const noexcept { return size() == 0; }
  size_type size() const noexcept { return table_.size(); }
  size_type max_size() const noexcept { return Table::max_size(); }

  template <class... Arguments>
  [[gnu::always_inline]] std::pair<iterator, bool> emplace(Arguments&&... arguments) {
    if constexpr (requires { elements::key_among(arguments...); }) {
      return insert_with(elements::key_among(arguments...), std::forward<Arguments>(arguments)...);
    } else {
      const auto [at, inserted] = table_.construct_and_insert(std::forward<Arguments>(arguments)...);
      return {iterator(at), inserted};
    }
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

  template <std::input_iterator Input>
  void insert(Input first, Input last) {
    for (; first != last; ++first) {
      emplace(*first);
    }
  }

  void insert(std::initializer_list<value_type> values) { insert(values.begin(), values.end()); }

  iterator erase(const_iterator at) noexcept {
    table_.erase(at.at_);
    return iterator((++at).at_);
  }

  iterator erase(const_iterator first, const_iterator last) noexcept {
    while (first != last) {
      first = erase(first);
    }
    return iterator(last.at_);
  }

  template <key_argument<key_type> Key = key_type>
    requires(!std::convertible_to<Key, const_iterator> || direct_key<Key, key_type>)
  size_type erase(const Key& key) {
    const auto found = table_.find(lookup_form<key_type>(key));
    if (found) {
      table_.erase(found);
    }
    return found ? 1 : 0;
  }

  void clear() noexcept { table_.clear(); }
  void swap(table_interface& other) noexcept { table_.swap(other.table_); }

  void merge(table_interface& source) {
    if (this != &source) {
      table_.merge(source.table_);
    }
  }
  void merge(table_interface&& source) { merge(source); }

  template <key_argument<key_type> Key = key_type>
  [[gnu::always_inline]] iterator find(const Key& key) {
    return iterator(table_.find(lookup_form<key_type>(key)));
  }

  template <key_argument<key_type> Key = key_type>
  [[gnu::always_inline]] const_iterator find(const Key& key) const {
    return const_iterator(table_.find(lookup_form<key_type>(key)));
  }

  template <key_argument<key_type> Key = key_type>
  [[gnu::always_inline]] bool contains(const Key& key) const {
    return find(key) != end();
  }

  template <key_argument<key_type> Key = key_type>
  [[gnu::always_inline]] size_type count(const Key& key) const {
    return contains(key) ? 1 : 0;
  }

  template <key_argument<key_type> Key = key_type>
  std::pair<iterator, iterator> equal_range(const Key& key) {
    return range_of(find(key));
  }

  template <key_argument<key_type> Key = key_type>
  std::pair<const_iterator, const_iterator> equal_range(const Key& key) const {
    return range_of(find(key));
  }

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
  template <class Key, class... Arguments>
  [[gnu::always_inline]] std::pair<iterator, bool> insert_with(const Key& key, Arguments&&... arguments) {
    const auto [at, inserted] =
        table_.insert(lookup_form<key_type>(key), std::forward<Arguments>(arguments)...);
    return {iterator(at), inserted};
  }

 private:
  auto first_position() const { return empty() ? typename Table::position{} : table_.array().first(); }

  template <class Iterator>
  static std::pair<Iterator, Iterator> range_of(Iterator found) {
    return {found, found == Iterator{} ? found : std::next(found)};
  }

  void move_from(table_interface& other) {
    if (get_allocator() == other.get_allocator()) {
      table_.template take<false>(other.table_);
    } else {
      clear();
      reserve(other.size());
      merge(other);
    }
  }

  Table table_;
};

template <class Container, class Predicate>
std::size_t erase_matching(Container& container, Predicate& matches) {
  const std::size_t before = container.size();
  for (auto at = container.begin(); at != container.end();) {
    at = matches(*at) ? container.erase(at) : std::next(at);
  }
  return before - container.size();
}

}  // namespace hashflood::detail
