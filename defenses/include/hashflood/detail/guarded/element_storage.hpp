#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include <hashflood/detail/guarded/element_traits.hpp>
#include <hashflood/detail/guarded/key_lookup.hpp>

namespace hashflood::detail {

// What differs between the elements of a set and of a map. `key_among` finds the key in the arguments of an
// `emplace`, where the element need not be made to learn it. Nothing here needs complete types until it is
// called, so a class may hold a table of itself.

template <class Key>
struct set_elements {
  using key_type = Key;
  using value_type = Key;
  using movable_type = Key;
  /// What an `iterator` refers to.
  using visible_type = const Key;
  static constexpr bool stays_flat() { return moves_safely<Key>; }

  static const Key& key_of(const Key& element) { return element; }
  static Key&& moved(Key& element) { return std::move(element); }
  template <class... Arguments>
  static constexpr bool can_drop = true;
  static bool same_payload(const Key& /*left*/, const Key& /*right*/) { return true; }

  template <inserts_as<Key> Argument>
  static const Argument& key_among(const Argument& key) {
    return key;
  }
};

/// Nothing is lost if no `Mapped` is made from it. A pointer or a descriptor may be waiting for its owner.
template <class Argument, class Mapped>
concept can_go_unused = std::same_as<std::remove_cvref_t<Argument>, Mapped> || inert_destructor<Mapped>;

template <class Key, class Mapped>
struct map_elements {
  using key_type = Key;
  using mapped_type = Mapped;
  using value_type = std::pair<const Key, Mapped>;
  using movable_type = std::pair<Key, Mapped>;
  using visible_type = value_type;
  static constexpr bool stays_flat() { return moves_safely<Key> && moves_safely<Mapped>; }

  /// Whether arguments that `key_among` takes may be left alone when their key is there.
  template <class First, class... Second>
  static constexpr bool can_drop = [] {
    if constexpr (sizeof...(Second) == 0) {
      return can_go_unused<decltype(std::declval<First>().second), Mapped>;
    } else {
      return (can_go_unused<Second, Mapped> && ...);
    }
  }();

  static const Key& key_of(const value_type& element) { return element.first; }
  static bool same_payload(const value_type& left, const value_type& right) {
    return left.second == right.second;
  }

  template <inserts_as<Key> First, class Second>
  static const First& key_among(const First& key, const Second& /*mapped*/) {
    return key;
  }

  template <inserts_as<Key> First, class Second>
  static const First& key_among(const std::pair<First, Second>& element) {
    return element.first;
  }

  /// Moves the key as well, as a node handle may. The element is destroyed next, so nobody sees the change.
  static std::pair<Key&&, Mapped&&> moved(value_type& element) {
    return {std::move(const_cast<Key&>(element.first)), std::forward<Mapped>(element.second)};
  }
};

/// Room for one element. One that cannot be moved safely gets a node of its own, and the slot holds a
/// pointer. So moving a slot never throws, and a rehash never has anything to undo.
template <class Elements>
union element_slot {
  using value_type = typename Elements::value_type;

  // NOLINTBEGIN(modernize-use-equals-default): the defaults of such a union are deleted.
  element_slot() {}
  ~element_slot() {}
  // NOLINTEND(modernize-use-equals-default)

  std::conditional_t<Elements::stays_flat(), value_type, value_type*> held;
};

/// The life of an element in a slot.
template <class Elements, class Allocator>
struct element_storage {
  using value_type = typename Elements::value_type;
  using traits = std::allocator_traits<Allocator>;
  using slot_type = element_slot<Elements>;

  static_assert(std::is_same_v<typename traits::pointer, value_type*>,
                "hashflood: the allocator must be for the container's value_type, with plain pointers");

  static value_type& element(slot_type* slot) {
    if constexpr (Elements::stays_flat()) {
      return slot->held;
    } else {
      return *slot->held;
    }
  }

  static const typename Elements::key_type& key(slot_type* slot) { return Elements::key_of(element(slot)); }

  template <class... Arguments>
  static void construct(Allocator& allocator, slot_type* slot, Arguments&&... arguments) {
    if constexpr (Elements::stays_flat()) {
      traits::construct(allocator, std::addressof(slot->held), std::forward<Arguments>(arguments)...);
    } else {
      const auto release = [&allocator](value_type* unused) { traits::deallocate(allocator, unused, 1); };
      std::unique_ptr<value_type, decltype(release)> node(traits::allocate(allocator, 1), release);
      traits::construct(allocator, node.get(), std::forward<Arguments>(arguments)...);
      slot->held = node.release();
    }
  }

  static void destroy(Allocator& allocator, slot_type* slot) noexcept {
    traits::destroy(allocator, std::addressof(element(slot)));
    if constexpr (!Elements::stays_flat()) {
      traits::deallocate(allocator, slot->held, 1);
    }
  }

  /// Leaves `from` vacant.
  static void relocate(slot_type* from, slot_type* to) noexcept {
    if constexpr (Elements::stays_flat()) {
      std::construct_at(std::addressof(to->held), Elements::moved(from->held));
      std::destroy_at(std::addressof(from->held));
    } else {
      to->held = from->held;
    }
  }

  /// As `relocate`, between two owners. If it throws, `from` still holds an element.
  static void transfer(Allocator& giver, slot_type* from, Allocator& taker, slot_type* to) {
    if constexpr (!traits::is_always_equal::value) {
      if (giver != taker) {
        construct(taker, to, Elements::moved(element(from)));
        destroy(giver, from);
        return;
      }
    }
    relocate(from, to);
  }

  /// An element that has no slot yet.
  class pending {
   public:
    template <class... Arguments>
    explicit pending(Allocator& allocator, Arguments&&... arguments) : allocator_(&allocator) {
      construct(allocator, slot(), std::forward<Arguments>(arguments)...);
    }

    struct moved_from {
      slot_type* slot;
    };
    pending(Allocator& allocator, moved_from source) noexcept : allocator_(&allocator) {
      relocate(source.slot, slot());
    }

    pending(const pending&) = delete;
    pending& operator=(const pending&) = delete;

    ~pending() {
      if (allocator_ != nullptr) {
        destroy(*allocator_, slot());
      }
    }

    slot_type* slot() { return &slot_; }

    void move_to(slot_type* to) noexcept {
      relocate(slot(), to);
      allocator_ = nullptr;
    }

   private:
    slot_type slot_;
    Allocator* allocator_;
  };
};

}  // namespace hashflood::detail
