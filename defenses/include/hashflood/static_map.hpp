#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <hashflood/defenses.hpp>
#include <hashflood/detail/container_parts.hpp>
#include <hashflood/detail/errors.hpp>
#include <hashflood/detail/static_map/perfect_index.hpp>
#include <hashflood/detail/static_map/slot_iterator.hpp>
#include <hashflood/secret.hpp>

namespace hashflood {

/// A map whose keys are fixed when it is built, by two-level perfect hashing. Its values can change.
///
/// Bound (by construction): a lookup reads one bucket and at most one slot, and compares at most one key.
/// There are n buckets and fewer than 4n slots. Both hold even after the map's secrets have leaked.
/// Building takes O(n) expected time, for keys chosen without knowledge of the source.
///
/// `Hash` has `drawn_from(source)`, as `seeded_hash` and `sip_hash` do. It shortens each key to a
/// fingerprint, and is drawn again if two keys share one.
template <class Key, class T, class Hash = seeded_hash<Key>, class KeyEqual = std::equal_to<>>
class static_map {
  /// `K` is looked up as it is. Whatever else converts to a key takes the overloads for one.
  template <class K>
  static constexpr bool stands_in =
      !std::is_arithmetic_v<K> &&
      requires(const Hash& hash, const KeyEqual& equal, const Key& key, const K& other) {
        typename Hash::is_transparent;
        typename KeyEqual::is_transparent;
        hash(other);
        equal(key, other);
      };

 public:
  using key_type = Key;
  using mapped_type = T;
  using value_type = std::pair<const Key, T>;
  using size_type = std::size_t;
  using difference_type = std::ptrdiff_t;
  using hasher = Hash;
  using key_equal = KeyEqual;
  using reference = value_type&;
  using const_reference = const value_type&;
  using pointer = value_type*;
  using const_pointer = const value_type*;
  using iterator = detail::full_slot_iterator<value_type>;
  using const_iterator = detail::full_slot_iterator<const value_type>;

  static_map() = default;

  /// Throws `input_error` for a duplicate key, and for more than 2^30 entries.
  template <bit_source Source = secret_source>
  explicit static_map(std::vector<std::pair<Key, T>> entries, Source source = {}) {
    if (entries.size() > detail::most_static_keys) {
      detail::throw_input_error("a static_map holds at most 2^30 keys");
    }
    for (int draws = 0; !entries.empty() && !try_to_build(entries, source); ++draws) {
      if (draws == detail::most_perfect_draws) {
        detail::throw_input_error(
            "static_map cannot part its keys: two unequal ones hash alike under every seed");
      }
    }
  }
  template <detail::legacy_iterator Iterator, bit_source Source = secret_source>
  static_map(Iterator first, Iterator last, Source source = {})
      : static_map(std::vector<std::pair<Key, T>>(first, last), std::move(source)) {}
  template <bit_source Source = secret_source>
  static_map(std::initializer_list<value_type> values, Source source = {})
      : static_map(values.begin(), values.end(), std::move(source)) {}

  static_map(const static_map&) = default;
  static_map(static_map&&) noexcept = default;
  /// By way of a copy, since a slot's key is const.
  static_map& operator=(const static_map& other) {
    if (this != &other) {
      *this = static_map(other);
    }
    return *this;
  }
  static_map& operator=(static_map&&) noexcept = default;
  ~static_map() = default;

  /// The order is arbitrary, and differs between two maps built from the same entries.
  iterator begin() { return from_slot(0); }
  iterator end() { return from_slot(slot_count()); }
  const_iterator begin() const { return from_slot(0); }
  const_iterator end() const { return from_slot(slot_count()); }
  const_iterator cbegin() const { return begin(); }
  const_iterator cend() const { return end(); }

  bool empty() const { return size() == 0; }
  size_type max_size() const { return detail::most_static_keys; }
  key_equal key_eq() const { return equal_; }
  size_type size() const { return index_.size(); }
  /// Of the second level: fewer than 4·size(), and about 2·size() on average.
  size_type slot_count() const { return slots_.size(); }

  iterator find(const Key& key) {
    return from_slot(locate(key, [] {}));
  }
  const_iterator find(const Key& key) const {
    return find(key, [] {});
  }
  /// Also calls `on_read()` for the bucket and for the slot that it reads.
  template <std::invocable Read>
  const_iterator find(const Key& key, Read on_read) const {
    return from_slot(locate(key, on_read));
  }
  bool contains(const Key& key) const { return find(key) != end(); }
  size_type count(const Key& key) const { return contains(key) ? 1 : 0; }
  std::pair<iterator, iterator> equal_range(const Key& key) { return detail::range_of(find(key), end()); }
  std::pair<const_iterator, const_iterator> equal_range(const Key& key) const {
    return detail::range_of(find(key), end());
  }
  T& at(const Key& key) { return slots_[present(key)]->second; }
  const T& at(const Key& key) const { return slots_[present(key)]->second; }

  // With a transparent hash, these look up a `std::string_view`, say, without making a key of it.
  template <class K>
    requires stands_in<K>
  iterator find(const K& key) {
    return from_slot(locate(key, [] {}));
  }
  template <class K>
    requires stands_in<K>
  const_iterator find(const K& key) const {
    return from_slot(locate(key, [] {}));
  }
  template <class K>
    requires stands_in<K>
  bool contains(const K& key) const {
    return find(key) != end();
  }

  void swap(static_map& other) noexcept { std::swap(*this, other); }

  friend bool operator==(const static_map& left, const static_map& right) {
    return left.size() == right.size() && std::all_of(left.begin(), left.end(), [&](const value_type& entry) {
             const const_iterator found = right.find(entry.first);
             return found != right.end() && found->second == entry.second;
           });
  }

 private:
  template <class K>
  std::uint64_t fingerprint(const K& key) const {
    return detail::mod_mersenne_61((*hash_)(key));
  }

  bool try_to_build(std::vector<std::pair<Key, T>>& entries, bit_source auto& source) {
    hash_.emplace(Hash::drawn_from(source));
    std::vector<std::uint64_t> fingerprints(entries.size());
    std::transform(entries.begin(), entries.end(), fingerprints.begin(),
                   [this](const auto& entry) { return this->fingerprint(entry.first); });
    const detail::first_level first(fingerprints, detail::level_hash::drawn_from(source));
    if (const auto twins = first.twins(fingerprints)) {
      if (equal_(entries[twins->first].first, entries[twins->second].first)) {
        detail::throw_input_error("duplicate key in a static_map: entries " + std::to_string(twins->first) +
                                  " and " + std::to_string(twins->second) + ", counted from 0");
      }
      return false;
    }
    if (first.slots_needed() >= 4 * entries.size()) {
      return false;
    }
    index_ = detail::perfect_index(first, fingerprints, source);
    slots_ = std::vector<std::optional<value_type>>(first.slots_needed());
    for (std::size_t entry = 0; entry < entries.size(); ++entry) {
      slots_[*index_.slot_of(fingerprints[entry])].emplace(std::move(entries[entry]));
    }
    return true;
  }

  /// The key's slot, or `slot_count()`.
  template <class K, class Read>
  size_type locate(const K& key, Read on_read) const {
    if (empty()) {
      return slot_count();
    }
    on_read();
    const std::optional<size_type> slot = index_.slot_of(fingerprint(key));
    if (!slot) {
      return slot_count();
    }
    on_read();
    return slots_[*slot] && equal_(slots_[*slot]->first, key) ? *slot : slot_count();
  }

  size_type present(const Key& key) const {
    const size_type slot = locate(key, [] {});
    if (slot == slot_count()) {
      detail::throw_out_of_range("static_map::at: no such key");
    }
    return slot;
  }

  iterator from_slot(size_type slot) { return {slots_.data() + slot, slots_.data() + slot_count()}; }
  const_iterator from_slot(size_type slot) const {
    return {slots_.data() + slot, slots_.data() + slot_count()};
  }

  std::optional<Hash> hash_;  // An empty map draws no secret.
  detail::perfect_index index_;
  std::vector<std::optional<value_type>> slots_;
  [[no_unique_address]] KeyEqual equal_{};
};

}  // namespace hashflood
