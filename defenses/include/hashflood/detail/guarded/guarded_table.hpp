#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <hashflood/detail/errors.hpp>
#include <hashflood/detail/guarded/element_storage.hpp>
#include <hashflood/detail/guarded/escalating_hash.hpp>
#include <hashflood/detail/guarded/key_lookup.hpp>
#include <hashflood/detail/guarded/probe_survey.hpp>
#include <hashflood/detail/guarded/slot_array.hpp>

namespace hashflood::detail {

/// The core of `guarded_map` and `guarded_set`: open addressing over groups, with a guard.
///
/// Every element lies among the first `probe_limit` groups of its path, and a lookup reads no more. The guard
/// keeps that limit at `probe_bound`. An insert that finds so many groups full re-keys the table at its
/// present size, the first time with the universal function and from then on with SipHash. The new secret is
/// drawn after the keys are chosen, so even an adversary who reads every secret cannot make a re-keying fail.
///
/// Three failures in a row therefore mean that many unequal keys feed the hash the same bytes. No seed
/// separates those, so the table lets the limit rise, until a later rebuild finds that the bound holds again.
///
/// A rebuild does all that can throw first, then places every element however far it must go, and only then
/// is compared with the bound. So the table is whole and correct between any two steps.
///
/// An element's constructor or destructor may call back into the table. Unless it is known not to, it runs
/// outside the array: before the element has a slot, or after it has left it.
///
/// `Bound`: at the highest load nearly half of the groups are full. Chance fills 20 in a row about once in
/// 10^8 inserts, and each further group halves that. Tests lower it, to make re-keyings common.
template <class Elements, class Allocator, tag_matcher Matcher = native_matcher,
          bit_source Source = secret_source, std::size_t Bound = 32>
class guarded_table {
  static_assert(
      requires(Allocator allocator) { allocator.allocate(1); },
      "hashflood: a guarded table takes no hasher, and its last parameter is the allocator; declare "
      "hashflood_fields for a key of your own");

 public:
  using elements = Elements;
  using allocator_type = Allocator;
  using key_type = typename Elements::key_type;
  using storage = element_storage<Elements, Allocator>;
  using slot_type = typename storage::slot_type;
  using array_type = slot_array<slot_type, Matcher>;
  using position = slot_position<slot_type>;
  using hasher = escalating_hash<key_type>;

  static constexpr std::size_t probe_bound = Bound;

  explicit guarded_table(const Allocator& allocator) : hash_(draw_hash(false)), allocator_(allocator) {}

  guarded_table(guarded_table&& other) noexcept
      : state_(other.surrender()), hash_(other.hash_), allocator_(other.allocator_) {}

  guarded_table& operator=(guarded_table&&) = delete;

  ~guarded_table() {
    while (array().group_count() != 0) {
      dispose(surrender().array, allocator_);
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
    ++edits_;
    dispose(old, old_allocator);
  }

  void swap(guarded_table& other) noexcept {
    using std::swap;
    swap(state_, other.state_);
    swap(hash_, other.hash_);
    ++edits_;
    ++other.edits_;
    if constexpr (storage::traits::propagate_on_container_swap::value) {
      swap(allocator_, other.allocator_);
    }
  }

  std::size_t size() const { return state_.size; }
  std::size_t rekey_count() const { return state_.rekey_count; }
  const array_type& array() const { return state_.array; }
  const hasher& hash() const { return hash_; }
  const Allocator& allocator() const { return allocator_; }
  static constexpr std::size_t max_size() { return array_type::load_limit(array_type::most_groups()); }

  template <class Lookup>
  [[gnu::always_inline]] position find(const Lookup& key) const {
    std::uint64_t hash = 0;
    return search(key, hash);
  }

  /// Constructs an element with `key` from `arguments`, unless one is there.
  template <class Lookup, class... Arguments>
  [[gnu::always_inline]] std::pair<position, bool> insert(const Lookup& key, Arguments&&... arguments) {
    std::uint64_t hash = 0;
    if (const position found = search(key, hash)) {
      return {found, false};
    }
    if constexpr (all_inert<value_type, Arguments...>) {
      if (const position free = free_slot_at_home(hash)) [[likely]] {
        storage::construct(allocator_, free.slot, std::forward<Arguments>(arguments)...);
        return {occupy({free, hash}), true};
      }
      // The arguments may refer to elements, so they are used before any element moves.
      pending element(allocator_, std::forward<Arguments>(arguments)...);
      return {place_anywhere(element, hash), true};
    } else {
      const std::uint64_t edits = edits_;
      pending element(allocator_, std::forward<Arguments>(arguments)...);
      return counts_inserts() && edits == edits_ ? std::pair(place(element, hash), true)
                                                 : place_if_absent(element);
    }
  }

  /// For when the element must be made, whether or not its key is there.
  template <class... Arguments>
  std::pair<position, bool> construct_and_insert(Arguments&&... arguments) {
    pending element(allocator_, std::forward<Arguments>(arguments)...);
    return place_if_absent(element);
  }

  /// Moves in the element of `from`, unless its key is there. Room is made first, so a throw loses nothing.
  std::pair<position, bool> adopt(Allocator& owner, slot_type* from) {
    std::uint64_t hash = 0;
    if (const position found = search(storage::key(from), hash)) {
      return {found, false};
    }
    const vacancy to = make_room(storage::key(from), hash);
    storage::transfer(owner, from, allocator_, to.place.slot);
    return {occupy(to), true};
  }

  /// Moves in the elements of `source` whose keys are absent.
  void merge(guarded_table& source) {
    source.array().for_each([&](position from, std::size_t /*group*/) {
      if (adopt(source.allocator_, from.slot).second) {
        source.vacate(from);
      }
    });
  }

  void extract(position at, slot_type* to) noexcept {
    storage::relocate(at.slot, to);
    vacate(at);
  }

  [[gnu::always_inline]] void erase(position at) noexcept {
    if constexpr (inert_destructor<value_type>) {
      vacate(at);
      storage::destroy(allocator_, at.slot);
    } else {
      slot_type leaving;
      extract(at, &leaving);
      storage::destroy(allocator_, &leaving);
    }
  }

  void clear() noexcept {
    Allocator allocator = allocator_;
    const table_state emptied{.rekey_count = state_.rekey_count, .shares_secret = state_.shares_secret};
    table_state old = std::exchange(state_, emptied);
    const std::uint64_t edits = ++edits_;
    destroy_elements(old.array, allocator);
    if (edits == edits_) {  // No destructor has given the table another array.
      old.array.vacate_all();
      state_.array = old.array;
      state_.is_usual = old.is_usual;
      state_.load_limit = old.load_limit;
    } else {
      old.array.release(allocator);
    }
  }

  /// Resizes to the fewest groups that hold both the elements and `count`.
  void fit(std::size_t count) {
    if (const std::size_t groups = groups_for(std::max(count, size())); groups != array().group_count()) {
      resize(groups);
      enforce_bound([] { return true; });
    }
  }

  void reserve(std::size_t count) {
    if (count > state_.load_limit) {
      fit(count);
    }
  }

  probe_statistics statistics() const {
    probe_statistics result{
        .probe_limit = state_.probe_limit, .rekey_count = rekey_count(), .escalated = hash_.escalated()};
    survey_probes(array(), findable_hasher(), result);
    return result;
  }

 private:
  using value_type = typename Elements::value_type;
  using pending = typename storage::pending;

  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();
  static constexpr int rekey_attempts = 3;
  /// Filling a table makes about one overflow a group. More come from churn, which leaves stale marks.
  static constexpr std::size_t overflows_per_group = 3;

  struct table_state {
    array_type array{};
    std::size_t size = 0;
    std::size_t load_limit = 0;
    std::size_t probe_limit = probe_bound;
    /// Inserts that found their home full since the marks were last exact.
    std::size_t overflows = 0;
    std::size_t rekey_count = 0;
    /// There is an array, and the hash has not escalated.
    bool is_usual = false;
    bool inseparable_keys = false;
    /// Some NaN lies off its path.
    bool scattered_keys = false;
    /// The table was moved from, and its secret went along.
    bool shares_secret = false;
  };

  struct vacancy {
    position place;
    std::uint64_t hash;
  };

  /// Inert elements rarely need to know of an insert in between, so theirs are spared the counting.
  static constexpr bool counts_inserts() { return !all_inert<value_type>; }

  static hasher draw_hash(bool escalated) {
    Source source;
    return hasher(source, escalated);
  }

  static std::size_t groups_for(std::size_t count) {
    if (count > max_size()) {
      throw_length_error("hashflood: a guarded table cannot hold that many elements");
    }
    return array_type::groups_for(count);
  }

  std::uint64_t hash_of(slot_type* slot) const { return hash_.of(storage::key(slot)); }

  /// Also gives the key's hash, unless there is no array; `make_room` then works it out.
  template <class Lookup>
  [[gnu::always_inline]] position search(const Lookup& key, std::uint64_t& hash) const {
    const array_type array = state_.array;  // Read before the branch, it can stay in a caller's registers.
    if (state_.is_usual) [[likely]] {
      hash = hash_.before_escalation(key);
    } else if (array.group_count() != 0) {
      hash = hash_.after_escalation(key);
    } else {
      return {};
    }
    return array.find(hash, state_.probe_limit,
                      [&key](slot_type* slot) { return keys_equal{}(storage::key(slot), key); });
  }

  auto findable_hasher() const {
    return [this](slot_type* slot) {
      return is_scattered(storage::key(slot)) ? std::nullopt : std::optional(hash_of(slot));
    };
  }

  // NaNs all hash alike, but no lookup can find one. So once they have filled their home group, each goes to
  // a place of its own. The place depends on the secret, so that it cannot be aimed.
  bool is_scattered(const key_type& key) const { return state_.scattered_keys && !equals_itself(key); }

  [[gnu::always_inline]] std::uint64_t placing_hash(const hasher& hash, const key_type& key) {
    const std::uint64_t value = hash.of(key);
    return is_scattered(key) ? splitmix_finalizer(value + ++edits_ * golden_ratio_64) : value;
  }

  [[gnu::always_inline]] position occupy(vacancy filled) noexcept {
    ++state_.size;
    edits_ += counts_inserts() ? 1U : 0U;
    state_.array.occupy(filled.place, filled.hash);
    return filled.place;
  }

  [[gnu::always_inline]] void vacate(position at) noexcept {
    --state_.size;
    state_.array.vacate(at);
  }

  [[gnu::always_inline]] position free_slot_at_home(std::uint64_t hash) const {
    return state_.size < state_.load_limit ? array().free_slot_in(hash & array().mask()) : position{};
  }

  std::pair<position, bool> place_if_absent(pending& element) {
    std::uint64_t hash = 0;
    if (const position found = search(storage::key(element.slot()), hash)) {
      return {found, false};
    }
    return {place(element, hash), true};
  }

  [[gnu::always_inline]] position place(pending& element, std::uint64_t hash) {
    if (const position free = free_slot_at_home(hash)) [[likely]] {
      element.move_to(free.slot);
      return occupy({free, hash});
    }
    return place_anywhere(element, hash);
  }

  [[gnu::noinline]] position place_anywhere(pending& element, std::uint64_t hash) {
    const vacancy to = make_room(storage::key(element.slot()), hash);
    element.move_to(to.place.slot);
    return occupy(to);
  }

  /// A free slot for an absent key, which must not lie in this table.
  vacancy make_room(const key_type& key, std::uint64_t hash) {
    if (size() != 0 && !array().free_slot_in(hash & array().mask()) && !equals_itself(key)) {
      state_.scattered_keys = true;
      hash = placing_hash(hash_, key);
    }
    if (size() == state_.load_limit) {
      resize(groups_for(size() + 1));
    } else {
      if (state_.overflows > overflows_per_group * array().group_count()) {
        refresh_marks(state_.array, findable_hasher());
        state_.overflows = 0;
      }
      if (const position free = free_slot(hash)) {
        return {free, hash};
      }
    }
    vacancy found{};
    enforce_bound([&] {
      found.hash = placing_hash(hash_, key);
      found.place = free_slot(found.hash);
      return static_cast<bool>(found.place);
    });
    return found;
  }

  position free_slot(std::uint64_t hash) {
    probe_path path(hash, array().mask());
    const position free =
        state_.array.free_slot_along(path, mark_of(hash), state_.inseparable_keys ? unlimited : probe_bound);
    if (free && path.length() > 1) {
      ++state_.overflows;
      state_.probe_limit = std::max(state_.probe_limit, path.length());
    }
    return free;
  }

  /// Re-keys until the elements are within the bound and `also_fits()`, or until that proves hopeless.
  template <std::predicate Condition>
  void enforce_bound(Condition also_fits) {
    const auto elements_fit = [this] { return state_.probe_limit == probe_bound || state_.inseparable_keys; };
    for (int attempts = 0; !elements_fit() || !also_fits(); ++attempts) {
      if (attempts == rekey_attempts) {
        state_.inseparable_keys = true;
      } else {
        rebuild(array().group_count(), draw_hash(hash_.escalated() || rekey_count() > 0));
        ++state_.rekey_count;
      }
    }
  }

  /// Growth keeps the secret, so elements move in nearly sequential order. Shrinking draws a new one: under
  /// the old one, keys in iteration order would pile up in the smaller array.
  void resize(std::size_t groups) {
    const bool keeps_secret = groups > array().group_count() && !state_.shares_secret;
    rebuild(groups, keeps_secret ? hash_ : draw_hash(hash_.escalated()));
  }

  [[gnu::noinline]] void rebuild(std::size_t groups, hasher next) {
    if constexpr (plain_key<key_type>) {
      move_elements(groups, [this, next](slot_type* slot) { return placing_hash(next, storage::key(slot)); });
    } else {
      // Hashing may run the user's code, and throw.
      using hash_allocator = typename storage::traits::template rebind_alloc<std::uint64_t>;
      std::vector<std::uint64_t, hash_allocator> hashes(size(), hash_allocator(allocator_));
      auto hash = hashes.begin();
      array().for_each(
          [&](position at, std::size_t /*group*/) { *hash++ = placing_hash(next, storage::key(at.slot)); });
      move_elements(groups, [known = hashes.begin()](slot_type* /*slot*/) mutable { return *known++; });
    }
    hash_ = next;
    state_.is_usual = groups != 0 && !next.escalated();
    state_.shares_secret = false;
    ++edits_;
  }

  template <std::invocable<slot_type*> HashOf>
  void move_elements(std::size_t groups, HashOf next_hash) {
    array_type target(allocator_, groups);
    typename array_type::loader loader(target, size());
    array().for_each([&](position from, std::size_t /*group*/) {
      storage::relocate(from.slot, loader.take_slot(next_hash(from.slot)));
    });
    set_probe_limit(loader.finish());
    std::exchange(state_.array, target).release(allocator_);
    state_.load_limit = array_type::load_limit(groups);
    state_.overflows = 0;
  }

  void set_probe_limit(std::size_t longest_path) {
    state_.probe_limit = std::max(longest_path, probe_bound);
    state_.inseparable_keys = state_.inseparable_keys && longest_path > probe_bound;
  }

  table_state surrender() noexcept {
    const table_state contents = std::exchange(state_, {});
    state_.shares_secret = true;
    ++edits_;
    return contents;
  }

  static void destroy_elements(const array_type& array, Allocator& allocator) noexcept {
    array.for_each([&](position at, std::size_t /*group*/) { storage::destroy(allocator, at.slot); });
  }

  static void dispose(array_type array, Allocator& allocator) noexcept {
    destroy_elements(array, allocator);
    array.release(allocator);
  }

  /// Changes whenever an absent key may have arrived, or the hash or the array may have been replaced.
  std::uint64_t edits_ = 0;
  table_state state_{};
  hasher hash_;
  [[no_unique_address]] Allocator allocator_;
};

}  // namespace hashflood::detail
