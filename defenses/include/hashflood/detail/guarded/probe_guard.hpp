#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <hashflood/detail/errors.hpp>
#include <hashflood/detail/guarded/busy_slot.hpp>
#include <hashflood/detail/guarded/element_storage.hpp>
#include <hashflood/detail/guarded/escalating_hash.hpp>
#include <hashflood/detail/guarded/key_lookup.hpp>
#include <hashflood/detail/guarded/probe_survey.hpp>
#include <hashflood/detail/guarded/slot_array.hpp>

namespace hashflood::detail {

/// Decides where the elements of a guarded table lie: open addressing over groups, with a guard. It moves
/// elements, but neither makes nor destroys one.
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
template <class Elements, class Allocator, tag_matcher Matcher, bit_source Source, std::size_t Bound>
class probe_guard {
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

  std::size_t size() const { return state_.size; }
  std::size_t rekey_count() const { return state_.rekey_count; }
  const array_type& array() const { return state_.array; }
  const hasher& hash() const { return hash_; }
  const Allocator& allocator() const { return allocator_; }
  static constexpr std::size_t max_size() { return array_type::load_limit(array_type::most_groups()); }

  /// Resizes to the fewest groups that hold both the elements and `count`.
  [[gnu::noinline]] void fit(std::size_t count) {
    const std::size_t groups = groups_for(std::max(count, size()));
    if (is_new()) {
      allocate_first(groups);
    } else if (groups != array().group_count()) {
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

 protected:
  using busy_slot_type = busy_slot<array_type, Allocator>;

  struct table_state {
    array_type array{};
    std::size_t size = 0;
    std::size_t load_limit = 0;
    std::size_t probe_limit = probe_bound;
    /// Inserts that found their home full since the marks were last exact.
    std::size_t overflows = 0;
    std::size_t rekey_count = 0;
    /// Rises with each NaN that is placed off its path.
    std::uint64_t scattered = 0;
    /// There is an array, and the hash has not escalated.
    bool is_usual = false;
    bool inseparable_keys = false;
    /// The table was moved from, and its secret went along.
    bool shares_secret = false;
  };

  struct vacancy {
    position place;
    std::uint64_t hash;
  };

  explicit probe_guard(const Allocator& allocator) : hash_(draw_hash(false)), allocator_(allocator) {}

  probe_guard(probe_guard&& other) noexcept
      : state_(other.surrender()), hash_(other.hash_), allocator_(other.allocator_) {}

  /// A key's hash, and what an insert would otherwise work out from it again.
  struct hashed_key {
    std::uint64_t hash = 0;
    typename array_type::group_offset home{};
    tag_byte tag{0};
  };

  /// Also fills in `hashed`, unless there is no array; `make_room` then works out the hash.
  template <class Lookup>
  [[gnu::always_inline]] position search(const Lookup& key, hashed_key& hashed) const {
    const array_type array = state_.array;  // Read before the branch, it can stay in a caller's registers.
    if (state_.is_usual) [[likely]] {
      hashed.hash = hash_.before_escalation(key);
    } else if (array.group_count() != 0) {
      hashed.hash = hash_.after_escalation(key);
    } else {
      return {};
    }
    hashed.home = array.home_of(hashed.hash);
    hashed.tag = tag_byte(hashed.hash);
    return array.find(hashed.home, hashed.tag, state_.probe_limit,
                      [&key](slot_type* slot) { return keys_equal{}(storage::key(slot), key); });
  }

  [[gnu::always_inline]] position occupy(vacancy filled) noexcept {
    ++state_.size;
    state_.array.occupy(filled.place, tag_byte(filled.hash));
    return filled.place;
  }

  [[gnu::always_inline]] void vacate(position at) noexcept {
    --state_.size;
    state_.array.vacate(at);
  }

  /// A free slot for an absent key, which must not lie in this table.
  [[gnu::always_inline]] vacancy make_room(const key_type& key, std::uint64_t hash) {
    note_change();
    if (size() < state_.load_limit && !has_stale_marks() && equals_itself(key)) [[likely]] {
      if (position free = free_slot(hash)) [[likely]] {
        return {free, hash};
      }
    } else if (is_new()) {
      allocate_first(1);
      return {array().at(0, 0), hash_.of(key)};
    }
    return make_room_slowly(key, hash);
  }

  table_state surrender() noexcept { return std::exchange(state_, {.shares_secret = true}); }

  /// Tells an element that is being made or destroyed that its table was added to, or rearranged.
  void note_change() noexcept {
    if (busy_ != nullptr) {
      busy_->note_change();
    }
  }

  /// Frees an array without elements, unless the busy slot lies in it.
  void retire(array_type array, const Allocator& allocator) noexcept {
    note_change();
    if (busy_ == nullptr || !busy_->keep_if_its_own(array, allocator)) {
      array.release(allocator);
    }
  }

  table_state state_{};
  hasher hash_;
  busy_slot_type* busy_ = nullptr;
  [[no_unique_address]] Allocator allocator_;

 private:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();
  static constexpr int rekey_attempts = 3;
  /// Filling a table makes about one overflow a group. More come from churn, which leaves stale marks.
  static constexpr std::size_t overflows_per_group = 3;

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

  auto findable_hasher() const {
    return [this](slot_type* slot) {
      return is_scattered(storage::key(slot)) ? std::nullopt : std::optional(hash_of(slot));
    };
  }

  // NaNs all hash alike, but no lookup can find one. So once they have filled their home group, each goes to
  // a place of its own. The place depends on the secret, so that it cannot be aimed.
  bool is_scattered(const key_type& key) const { return state_.scattered != 0 && !equals_itself(key); }

  [[gnu::always_inline]] std::uint64_t placing_hash(const hasher& hash, const key_type& key) {
    const std::uint64_t value = hash.of(key);
    return is_scattered(key) ? splitmix_finalizer(value + ++state_.scattered * golden_ratio_64) : value;
  }

  bool has_stale_marks() const { return state_.overflows > overflows_per_group * (array().mask() + 1); }

  [[gnu::noinline]] vacancy make_room_slowly(const key_type& key, std::uint64_t hash) {
    if (size() != 0 && array().free_slots_in(array().home_of(hash)) == 0 && !equals_itself(key)) {
      ++state_.scattered;
      hash = placing_hash(hash_, key);
    }
    if (size() == state_.load_limit) {
      resize(groups_for(size() + 1));
    } else {
      if (has_stale_marks()) {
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

  [[gnu::always_inline]] position free_slot(std::uint64_t hash) {
    probe_path path(array().home_of(hash).number());
    position free = state_.array.free_slot_along(path, tag_byte(hash).mark(),
                                                 state_.inseparable_keys ? unlimited : probe_bound,
                                                 busy_ != nullptr ? busy_->slot() : nullptr);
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

  bool is_new() const { return array().group_count() == 0 && !state_.shares_secret; }

  /// All that a rebuild comes to in a new table. Most tables are small, so this is much of their time.
  void allocate_first(std::size_t groups) {
    state_.array = array_type(allocator_, groups);
    state_.load_limit = array_type::load_limit(groups);
    state_.is_usual = groups != 0 && !hash_.escalated();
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
  }

  template <std::invocable<slot_type*> HashOf>
  void move_elements(std::size_t groups, HashOf next_hash) {
    array_type target(allocator_, groups);
    typename array_type::loader loader(target, size());
    array().for_each([&](position from, std::size_t /*group*/) {
      storage::relocate(from.slot, loader.take_slot(next_hash(from.slot)));
    });
    set_probe_limit(loader.finish());
    retire(std::exchange(state_.array, target), allocator_);
    state_.load_limit = array_type::load_limit(groups);
    state_.overflows = 0;
  }

  void set_probe_limit(std::size_t longest_path) {
    state_.probe_limit = std::max(longest_path, probe_bound);
    state_.inseparable_keys = state_.inseparable_keys && longest_path > probe_bound;
  }
};

}  // namespace hashflood::detail
