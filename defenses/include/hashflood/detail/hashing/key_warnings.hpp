#pragma once

#include <concepts>
#include <type_traits>

#include <hashflood/detail/hashing/key_shapes.hpp>
#include <hashflood/detail/hashing/warning_texts.hpp>

// Warns of a key whose `==` may see something other than what is hashed. Such keys collide under every seed,
// or are not found. Nobody can read what an `==` compares, so these tests ask who declared it.
namespace hashflood::detail {

namespace exact_equality {

template <class Key>
rival_won operator==(const Key&, const Key&);

/// An `==` is declared for `Key` itself, and not for a base class.
template <class Key>
inline constexpr bool exists = !requires(const Key& key) {
  { key == key } -> std::same_as<rival_won>;
};

/// The same for an enum, where the built-in `==` must not count.
template <class Key>
inline constexpr bool is_overloaded = !requires(const Key& key) {
  { operator==(key, key) } -> std::same_as<rival_won>;
};

}  // namespace exact_equality

template <class Result, class Class>
Class* class_of(Result (Class::*)() const);

/// The member that gives `Key` its built-in shape comes from a base class of the standard library.
template <class Key>
concept extends_standard_class =
    standard_class<std::remove_pointer_t<decltype(class_of(&Key::begin))>> ||
    standard_class<std::remove_pointer_t<decltype(class_of(&Key::count))>> ||
    standard_class<std::remove_pointer_t<decltype(class_of(&Key::time_since_epoch))>>;

template <class Key>
concept has_several_members = std::is_aggregate_v<Key> && requires {
  Key{{}, {}};
};

/// The standard requires that a container's `==` compare its elements and nothing else.
template <class Key>
concept container_like = requires {
  typename Key::value_type;
  typename Key::size_type;
  typename Key::const_iterator;
};

/// If `Class` declares an `==`, that may well differ from how `Class` is hashed.
template <class Class>
consteval bool may_outgrow_its_hash() {
  constexpr key_shape shape = shape_of<Class>;
  if constexpr (shape == key_shape::fields) {
    return !has_own_fields<Class>;
  } else if constexpr (standard_class<Class> || shape == key_shape::unsupported) {
    return false;
  } else if constexpr (extends_standard_class<Class> || has_several_members<Class>) {
    return shape != key_shape::tuple;
  } else {
    const bool is_range = shape == key_shape::range || shape == key_shape::bytes;
    return is_range && !container_like<Class> && !std::is_aggregate_v<Class>;
  }
}

/// Binds to the parameter of an `==` that `Key` inherits from such a class.
template <class Key>
struct as_outgrown_base {
  template <class Base>
    requires(std::is_base_of_v<Base, Key> && !std::same_as<Base, Key> && may_outgrow_its_hash<Base>())
  operator const Base&() const;
};

template <class Key>
consteval bool equality_may_disagree() {
  if constexpr (std::is_enum_v<Key>) {
    return !has_fields<Key> && exact_equality::is_overloaded<Key>;
  } else if constexpr (!std::is_class_v<Key> || standard_class<Key>) {
    return false;
  } else if constexpr (exact_equality::exists<Key>) {
    return may_outgrow_its_hash<Key>();
  } else {
    return requires(const Key& key, as_outgrown_base<Key> base) {
      requires !has_own_fields<Key>;
      key == base;
    };
  }
}

/// Calling this does nothing but make the compiler look at `Key`.
template <class Key>
[[gnu::always_inline]] inline void warn_if_doubtful() {
  if constexpr (has_unusable_fields<Key>) {
    static_assert(warn_of_unusable_fields<Key>());
  } else if constexpr (equality_may_disagree<Key>()) {
    static_assert(warn_of_equality<Key>());
  }
}

}  // namespace hashflood::detail
