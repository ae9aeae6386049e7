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

template <class Result, class Class, class... Parameters>
Class* class_of(Result (Class::*)(Parameters...) const);

/// The class that declares the member which gives `Key` its built-in shape.
template <class Key>
auto* class_with_the_shape() {
  if constexpr (requires { class_of(&Key::begin); }) {
    return decltype(class_of(&Key::begin)){};
  } else if constexpr (requires { class_of(&Key::count); }) {
    return decltype(class_of(&Key::count)){};
  } else if constexpr (requires { class_of(&Key::time_since_epoch); }) {
    return decltype(class_of(&Key::time_since_epoch)){};
  } else {
    return static_cast<Key*>(nullptr);
  }
}

template <class Key>
using shape_giver = std::remove_pointer_t<decltype(class_with_the_shape<Key>())>;

template <class Key>
concept extends_standard_class = standard_class<shape_giver<Key>>;

template <class Key>
concept overrides_equality = std::same_as<decltype(class_of(&Key::operator==)), Key*>;

template <class Key>
struct as_smaller_base {
  template <class Base>
    requires(std::is_base_of_v<Base, Key> && sizeof(Base) < sizeof(Key))
  operator const Base&() const;
};

/// It has members beyond those of the base class by which it is hashed.
template <class Key>
consteval bool adds_members() {
  if constexpr (has_fields<Key>) {
    return requires(as_smaller_base<Key> base) {
      requires !has_own_fields<Key>;
      hashflood_fields(base);
    };
  } else {
    return extends_standard_class<Key> && sizeof(shape_giver<Key>) < sizeof(Key);
  }
}

struct any_member {
  template <class Member>
  operator Member() const;
};

/// Empty braces are tried first, because they never reach into an array.
template <class Key>
concept has_several_members = std::is_aggregate_v<Key> && (requires {
                                Key{{}, {}};
                              } || (!requires { Key{}; } &&
                                    (
                                        requires(any_member any) {
                                          Key{any, any};
                                        } || !requires(any_member any) { Key{any}; })));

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
  } else if constexpr (adds_members<Key>()) {
    return true;
  } else if constexpr (exact_equality::exists<Key> || overrides_equality<Key>) {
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
