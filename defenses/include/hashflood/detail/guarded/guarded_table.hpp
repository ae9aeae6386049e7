#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include <hashflood/detail/guarded/probe_guard.hpp>

namespace hashflood::detail {

/// The core of `guarded_map` and `guarded_set`: the life of the elements that a `probe_guard` places.
///
/// An element's constructor or destructor may call back into the table, which is whole whenever they run.
/// Unless the element is known to be inert, they run in a `busy_slot`, so that the element need not move.
/// There is one such slot at a time. Elements that come and go during a callback do so outside the array.
///
/// `Bound`: at the highest load nearly half of the groups are full. Chance fills 20 in a row about once in
/// 10^8 inserts, and each further group halves that. Tests lower it, to make re-keyings common.
template <class Elements, class Allocator, tag_matcher Matcher = native_matcher,
          bit_source Source = secret_source, std::size_t Bound = 32>
class guarded_table : public probe_guard<Elements, Allocator, Matcher, Source, Bound> {
  static_assert(
      requires(Allocator allocator) { allocator.allocate(1); },
      "hashflood: a guarded table takes no hasher, and its last parameter is the allocator; declare "
      "hashflood_fields for a key of your own");

  using guard = probe_guard<Elements, Allocator, Matcher, Source, Bound>;

 public:
  using typename guard::array_type;
  using typename guard::position;
  using typename guard::slot_type;
  using typename guard::storage;
  using cursor = typename array_type::cursor;

  explicit guarded_table(const Allocator& allocator) : guard(allocator) {}
  guarded_table(guarded_table&&) noexcept = default;
  guarded_table& operator=(guarded_table&&) = delete;

  ~guarded_table() {
    if constexpr (all_inert<value_type>) {
      dispose(state_.array, allocator_);
    } else {
      // An element's destructor may give the table other contents.
      while (state_.array.group_count() != 0) {
        dispose(this->surrender().array, allocator_);
      }
    }
  }

  /// Takes the contents of `other`, whose allocator must be equal or, with `Propagate`, is taken too. `other`
  /// may belong to one of this table's elements.
  template <bool Propagate>
  void take(guarded_table& other) noexcept {
    Allocator old_allocator = allocator_;
    const array_type old = std::exchange(state_, other.surrender()).array;
    hash_ = other.hash_;
    if constexpr (Propagate) {
      allocator_ = other.allocator_;
    }
    dispose(old, old_allocator);
  }

  void swap(guarded_table& other) noexcept {
    using std::swap;
    swap(state_, other.state_);
    swap(hash_, other.hash_);
    if constexpr (storage::traits::propagate_on_container_swap::value) {
      swap(allocator_, other.allocator_);
    }
  }

  template <class Lookup>
  [[gnu::always_inline]] position find(const Lookup& key) const {
    hashed_key hashed;
    return this->search(key, hashed);
  }

  /// Constructs an element with `key` from `arguments`, unless one is there. Without `CanDrop`, one is
  /// made even then, so that it can free what the arguments hand over.
  template <bool CanDrop, class Lookup, class... Arguments>
  [[gnu::always_inline]] std::pair<position, bool> insert(const Lookup& key, Arguments&&... arguments) {
    hashed_key hashed;
    if (position found = this->search(key, hashed)) {
      if constexpr (CanDrop) {
        return {found, false};
      } else {
        return construct_and_insert(std::forward<Arguments>(arguments)...);
      }
    }
    const array_type& array = state_.array;
    const unsigned free = state_.size < state_.load_limit ? array.free_slots_in(hashed.home) : 0;
    if constexpr (all_inert<value_type, Arguments...>) {
      if (free != 0) [[likely]] {
        position at = array.at(hashed.home, lowest_slot(free));
        storage::construct(allocator_, at.slot, std::forward<Arguments>(arguments)...);
        ++state_.size;
        array.occupy(at, hashed.tag);
        return {at, true};
      }
      // The arguments may refer to elements, so they are used before any element moves.
      pending element(allocator_, std::forward<Arguments>(arguments)...);
      return {place(element, hashed.hash), true};
    } else {
      // Inert elements never have a busy slot, so that their usual inserts need not look for one.
      if (!all_inert<value_type> && free != 0 && busy_ == nullptr) [[likely]] {
        position at = array.at(hashed.home, lowest_slot(free));
        busy_slot_type busy(busy_, at);
        storage::construct(allocator_, at.slot, std::forward<Arguments>(arguments)...);
        return busy.saw_change() ? place_again(at.slot) : std::pair(this->occupy({at, hashed.hash}), true);
      }
      return construct_and_insert(std::forward<Arguments>(arguments)...);
    }
  }

  /// Makes the element outside the array, whether or not its key is there.
  template <class... Arguments>
  std::pair<position, bool> construct_and_insert(Arguments&&... arguments) {
    pending element(allocator_, std::forward<Arguments>(arguments)...);
    return place_if_absent(element);
  }

  /// Moves in the element of `from`, unless its key is there. Room is made first, so a throw loses nothing.
  std::pair<position, bool> adopt(Allocator& owner, slot_type* from) {
    hashed_key hashed;
    if (position found = this->search(storage::key(from), hashed)) {
      return {found, false};
    }
    const auto to = this->make_room(storage::key(from), hashed.hash);
    storage::transfer(owner, from, allocator_, to.place.slot);
    return {this->occupy(to), true};
  }

  /// Moves in the elements of `source` whose keys are absent.
  void merge(guarded_table& source) {
    for (cursor from = source.array().first(); from.slot() != nullptr; from.advance()) {
      if (adopt(source.allocator_, from.slot()).second) {
        source.vacate(from.position());
      }
    }
  }

  void extract(position at, slot_type* to) noexcept {
    storage::relocate(at.slot, to);
    this->vacate(at);
  }

  [[gnu::always_inline]] void erase(position at) noexcept {
    if constexpr (inert_destructor<value_type>) {
      this->vacate(at);
      storage::destroy(allocator_, at.slot);
    } else if (busy_ == nullptr) [[likely]] {
      this->vacate(at);
      busy_slot_type busy(busy_, at);
      storage::destroy(allocator_, at.slot);
    } else {
      slot_type leaving;
      extract(at, &leaving);
      storage::destroy(allocator_, &leaving);
    }
  }

  /// If the element's destructor has moved the others, the next one is the first.
  cursor erase_and_advance(cursor at) noexcept {
    const array_type before = state_.array;
    erase(at.position());
    if constexpr (!inert_destructor<value_type>) {
      if (state_.array != before) {
        return state_.array.first();
      }
    }
    at.advance();
    return at;
  }

  void clear() noexcept {
    Allocator allocator = allocator_;
    const table_state emptied{.rekey_count = state_.rekey_count, .shares_secret = state_.shares_secret};
    table_state old = std::exchange(state_, emptied);
    destroy_elements(old.array, allocator);
    // A destructor may have given the table other contents.
    if (state_.array.group_count() != 0 || allocator != allocator_) {
      return this->retire(old.array, allocator);
    }
    old.array.vacate_all();
    state_.array = old.array;
    state_.is_usual = old.array.group_count() != 0 && !hash_.escalated();
    state_.load_limit = old.load_limit;
    this->note_change();
  }

 private:
  using value_type = typename Elements::value_type;
  using pending = typename storage::pending;
  using typename guard::busy_slot_type;
  using typename guard::hashed_key;
  using typename guard::table_state;

  using guard::allocator_;
  using guard::busy_;
  using guard::hash_;
  using guard::state_;

  std::pair<position, bool> place_if_absent(pending& element) {
    hashed_key hashed;
    if (position found = this->search(storage::key(element.slot()), hashed)) {
      return {found, false};
    }
    return {place(element, hashed.hash), true};
  }

  /// For an element whose constructor has changed the table.
  [[gnu::noinline]] std::pair<position, bool> place_again(slot_type* made) {
    pending element(allocator_, typename pending::moved_from{made});
    return place_if_absent(element);
  }

  [[gnu::noinline]] position place(pending& element, std::uint64_t hash) {
    auto to = this->make_room(storage::key(element.slot()), hash);
    element.move_to(to.place.slot);
    return this->occupy(to);
  }

  static void destroy_elements(const array_type& array, Allocator& allocator) noexcept {
    array.for_each([&](position at, std::size_t /*group*/) { storage::destroy(allocator, at.slot); });
  }

  void dispose(array_type array, Allocator& allocator) noexcept {
    destroy_elements(array, allocator);
    this->retire(array, allocator);
  }
};

}  // namespace hashflood::detail
