#pragma once

#include <concepts>
#include <cstdint>
#include <tuple>
#include <type_traits>
#include <utility>

#include <hashflood/detail/skip_list/levels.hpp>

namespace hashflood::detail {

/// The core of `skip_list_map`: it owns the nodes, and keeps them in the order of their keys.
///
/// The list is whole whenever an element's constructor or destructor runs, so either may call back into it.
template <class Key, class Mapped, class Compare, bit_source Source>
class ordered_nodes {
  using handed_compare = std::conditional_t<std::is_copy_constructible_v<Compare>, const Compare&, Compare&&>;

 public:
  using node = skip_node<std::pair<const Key, Mapped>>;
  /// Where a key is, or the node before which it belongs.
  struct place {
    skip_link* link;
    bool found;
  };

  ordered_nodes(Compare compare, Source source) : compare_(std::move(compare)), source_(std::move(source)) {}

  /// The comparator is copied if it can be, so that the moved-from list stays usable.
  // NOLINTNEXTLINE(performance-noexcept-move-constructor): a comparator's copy may throw.
  ordered_nodes(ordered_nodes&& other) noexcept(std::is_nothrow_constructible_v<Compare, handed_compare>)
      // NOLINTNEXTLINE(performance-move-constructor-init): as above.
      : compare_(static_cast<handed_compare>(other.compare_)),
        source_(std::move(other.source_)),
        levels_(std::move(other.levels_)) {}

  // NOLINTNEXTLINE(performance-noexcept-move-constructor): as above.
  ordered_nodes& operator=(ordered_nodes&& other) noexcept(
      std::is_nothrow_assignable_v<Compare&, handed_compare>) {
    if (this != &other) {
      compare_ = static_cast<handed_compare>(other.compare_);
      source_ = std::move(other.source_);
      skip_levels taken(std::move(other.levels_));  // `other` may belong to one of the old elements.
      levels_.swap(taken);
      destroy(taken);
    }
    return *this;
  }

  ~ordered_nodes() {
    while (levels_.size() != 0) {
      clear();
    }
  }

  void swap(ordered_nodes& other) noexcept(std::is_nothrow_swappable_v<Compare>) {
    using std::swap;
    swap(compare_, other.compare_);
    swap(source_, other.source_);
    levels_.swap(other.levels_);
  }

  const skip_levels& levels() const { return levels_; }
  const Compare& compare() const { return compare_; }
  const Source& source() const { return source_; }

  template <class K, std::invocable... Visit>
  skip_link* first_not_below(const K& key, Visit... on_visit) const {
    return levels_.search([&](skip_link* link) {
      (on_visit(), ...);
      return less(key_in(link), key);
    });
  }

  template <class K>
  skip_link* first_above(const K& key) const {
    return levels_.search([&](skip_link* link) { return !less(key, key_in(link)); });
  }

  template <class K, std::invocable... Visit>
  place locate(const K& key, Visit... on_visit) const {
    skip_link* link = first_not_below(key, on_visit...);
    return {link, link != levels_.end() && !less(key, key_in(link))};
  }

  /// Takes no search if the key belongs just before `hint`. A null hint is none.
  place locate_near(skip_link* hint, const Key& key) const {
    const bool fits = hint != nullptr && (hint == levels_.end() || less(key, key_in(hint))) &&
                      (hint->previous == levels_.end() || less(key_in(hint->previous), key));
    return fits ? place{hint, false} : locate(key);
  }

  /// Makes the element only if its key is absent. The result says whether the key was found.
  template <class K, class... Args>
  place try_emplace(skip_link* hint, K&& key, Args&&... args) {
    const place before = locate_near(hint, key);
    if (before.found) {
      return before;
    }
    const std::uint64_t edits = levels_.edits();
    auto made = make_node(std::piecewise_construct, std::forward_as_tuple(std::forward<K>(key)),
                          std::forward_as_tuple(std::forward<Args>(args)...));
    return link_unless_found(made, edits == levels_.edits() ? before : locate(key_in(made.get())));
  }

  template <class... Args>
  place emplace(skip_link* hint, Args&&... args) {
    const std::uint64_t edits = levels_.edits();
    auto made = make_node(std::forward<Args>(args)...);
    return adopt(edits == levels_.edits() ? hint : nullptr, made);
  }

  /// Takes the node, unless its key is there.
  template <class Owner>
  place adopt(skip_link* hint, Owner& owner) {
    return link_unless_found(owner, locate_near(hint, key_in(owner.get())));
  }

  auto extract(skip_link* link) noexcept {
    levels_.unlink(link);
    return typename node::owner(static_cast<node*>(link));
  }

  /// Moves in the nodes of `source` whose keys are absent.
  template <class OtherCompare, class OtherSource>
  void merge(ordered_nodes<Key, Mapped, OtherCompare, OtherSource>& source) {
    for (skip_link* next = source.levels().end()->next; next != source.levels().end();) {
      skip_link* link = std::exchange(next, next->next);
      if (const place to = locate(key_in(link)); !to.found) {
        levels_.link(source.extract(link).release(), to.link);
      }
    }
  }

  void clear() noexcept {
    skip_levels detached;
    levels_.swap(detached);
    destroy(detached);
  }

 private:
  static const Key& key_in(skip_link* link) { return static_cast<node*>(link)->value().first; }

  static void destroy(const skip_levels& detached) noexcept {
    for (skip_link* link = detached.end()->next; link != detached.end();) {
      typename node::deleter{}(static_cast<node*>(std::exchange(link, link->next)));
    }
  }

  template <class Left, class Right>
  bool less(const Left& left, const Right& right) const {
    return static_cast<bool>(compare_(left, right));
  }

  template <class... Args>
  auto make_node(Args&&... args) {
    return node::make(skip_list_height(source_), std::forward<Args>(args)...);
  }

  template <class Owner>
  place link_unless_found(Owner& owner, place at) noexcept {
    if (at.found) {
      return at;
    }
    levels_.link(owner.get(), at.link);
    return {owner.release(), false};
  }

  [[no_unique_address]] Compare compare_;
  [[no_unique_address]] Source source_;
  skip_levels levels_;
};

}  // namespace hashflood::detail
