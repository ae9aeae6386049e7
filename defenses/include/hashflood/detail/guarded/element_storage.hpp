#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include <hashflood/detail/guarded/key_lookup.hpp>

namespace hashflood::detail {

// What differs between the elements of a set and of a map. `key_among` finds the key in the arguments of an
// `emplace`, where that is possible without making the element.

template <class Key>
struct set_elements {
  using key_type = Key;
  using value_type = Key;
  using movable_type = Key;
  /// What an `iterator` refers to.
  using visible_type = const Key;
  static constexpr bool moves_safely = std::is_nothrow_move_constructible_v<Key>;

  static const Key& key_of(const Key& element) { return element; }
  static Key&& moved(Key& element) { return std::move(element); }
  static bool same_payload(const Key& /*left*/, const Key& /*right*/) { return true; }

  template <direct_key<Key> Argument>
  static const Argument& key_among(const Argument& key) {
    return key;
  }
};

template <class Key, class Mapped>
struct map_elements {
  using key_type = Key;
  using mapped_type = Mapped;
  using value_type = std::pair<const Key, Mapped>;
  using movable_type = std::pair<Key, Mapped>;
  using visible_type = value_type;
  static constexpr bool moves_safely =
      std::is_nothrow_move_constructible_v<Key> && std::is_nothrow_move_constructible_v<Mapped>;

  static const Key& key_of(const value_type& element) { return element.first; }
  static bool same_payload(const value_type& left, const value_type& right) {
    return left.second == right.second;
  }

  template <direct_key<Key> First, class Second>
  static const First& key_among(const First& key, const Second& /*mapped*/) {
    return key;
  }

  template <direct_key<Key> First, class Second>
  static const First& key_among(const std::pair<First, Second>& element) {
    return element.first;
  }

  /// Moves the key as well, as a node handle may. The element is destroyed next, so nobody sees the change.
  static std::pair<Key&&, Mapped&&> moved(value_type& element) {
    return {std::move(const_cast<Key&>(element.first)), std::move(element.second)};
  }
};

/// How an element lives in a slot. One whose move could throw, or that cannot move, gets a node of its own
/// and the slot holds a pointer. So moving a slot never throws, and a rehash never has anything to undo.
template <class Elements, class Allocator>
struct element_storage {
  using value_type = typename Elements::value_type;
  using traits = std::allocator_traits<Allocator>;
  static constexpr bool is_flat = Elements::moves_safely;
  using slot_type = std::conditional_t<is_flat, value_type, value_type*>;

  static_assert(std::is_same_v<typename traits::pointer, value_type*>,
                "hashflood: the allocator must be for the container's value_type, with plain pointers");

  static value_type& element(slot_type* slot) {
    if constexpr (is_flat) {
      return *slot;
    } else {
      return **slot;
    }
  }

  static const typename Elements::key_type& key(slot_type* slot) { return Elements::key_of(element(slot)); }

  template <class... Arguments>
  static void construct(Allocator& allocator, slot_type* slot, Arguments&&... arguments) {
    if constexpr (is_flat) {
      traits::construct(allocator, slot, std::forward<Arguments>(arguments)...);
    } else {
      const auto release = [&allocator](value_type* unused) { traits::deallocate(allocator, unused, 1); };
      std::unique_ptr<value_type, decltype(release)> node(traits::allocate(allocator, 1), release);
      traits::construct(allocator, node.get(), std::forward<Arguments>(arguments)...);
      *slot = node.release();
    }
  }

  static void destroy(Allocator& allocator, slot_type* slot) noexcept {
    traits::destroy(allocator, std::addressof(element(slot)));
    if constexpr (!is_flat) {
      traits::deallocate(allocator, *slot, 1);
    }
  }

  /// Leaves `from` vacant.
  static void relocate(slot_type* from, slot_type* to) noexcept {
    if constexpr (is_flat) {
      std::construct_at(to, Elements::moved(*from));
      std::destroy_at(from);
    } else {
      *to = *from;
    }
  }

  /// An element that has no slot yet.
  class pending {
   public:
    template <class... Arguments>
    explicit pending(Allocator& allocator, Arguments&&... arguments) : allocator_(&allocator) {
      construct(allocator, slot(), std::forward<Arguments>(arguments)...);
    }
    pending(const pending&) = delete;
    pending& operator=(const pending&) = delete;

    ~pending() {
      if (allocator_ != nullptr) {
        destroy(*allocator_, slot());
      }
    }

    slot_type* slot() { return std::addressof(held); }

    void move_to(slot_type* to) noexcept {
      relocate(slot(), to);
      allocator_ = nullptr;
    }

   private:
    union {
      slot_type held;
    };
    Allocator* allocator_;
  };
};

}  // namespace hashflood::detail
