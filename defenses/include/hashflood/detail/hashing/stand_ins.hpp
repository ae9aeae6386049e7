#pragma once

#include <concepts>
#include <cstddef>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include <hashflood/detail/hashing/key_shapes.hpp>

// A stand-in is a value that can be hashed and compared as a key without making that key, as a string view
// can for a string.
namespace hashflood::detail {

template <class Other, class Key>
concept views_same_text =
    standard_text<Key> && std::convertible_to<const Other&, std::basic_string_view<typename Key::value_type>>;

template <class Other, class Key>
concept views_same_integers =
    !standard_text<Key> && contiguous_integers<Other> && std::same_as<element_of<Other>, element_of<Key>>;

/// Its constructor may change what it is given: a set sorts, and a user's class may do anything.
template <class Key>
concept may_normalise = !standard_class<Key> || requires { typename Key::key_compare; };

/// Asked `early`, it says only whether the shapes would allow a stand-in.
template <class Other, class Key, class When>
consteval bool is_form_of();

template <class Other, class Key, class When, std::size_t... Index>
consteval bool has_forms_of(std::index_sequence<Index...> /*indices*/) {
  return (is_form_of<std::remove_cvref_t<std::tuple_element_t<Index, Other>>,
                     std::remove_cvref_t<std::tuple_element_t<Index, Key>>, When>() &&
          ...);
}

struct in_lookup;
struct in_insert;

/// A lookup converts where a standard container would. An insert must, wherever it would make another key.
template <class Other, class Key, class When>
concept must_become_key =
    !std::same_as<When, early> &&
    (has_fields<Key> ||
     (may_normalise<Key> && ((std::same_as<When, in_lookup> && std::convertible_to<const Other&, Key>) ||
                             (std::same_as<When, in_insert> && std::constructible_from<Key, const Other&>))));

template <class Other, class Key, class When>
consteval bool is_form_of() {
  if constexpr (std::same_as<Other, Key>) {
    return true;
  } else if constexpr (must_become_key<Other, Key, When>) {
    return false;
  } else if constexpr (constexpr key_shape shape = built_in_shape<Key>(); shape == key_shape::bytes) {
    return views_same_text<Other, Key> || views_same_integers<Other, Key>;
  } else if constexpr (shape == key_shape::range && built_in_shape<Other>() == shape) {
    return is_form_of<element_of<Other>, element_of<Key>, When>();
  } else if constexpr (shape == key_shape::tuple && built_in_shape<Other>() == shape) {
    if constexpr (std::tuple_size_v<Other> == std::tuple_size_v<Key>) {
      return has_forms_of<Other, Key, When>(std::make_index_sequence<std::tuple_size_v<Key>>{});
    }
  }
  return false;
}

/// `Other` is a stand-in for `Key`. Its numbers must have the very same types: a conversion could make
/// unequal values equal. For the bodies of function templates only, like `shape_of`.
template <class Other, class Key>
concept stands_for = is_form_of<std::remove_cvref_t<Other>, Key, late>();

template <class Other, class Key>
concept looks_up_as = is_form_of<std::remove_cvref_t<Other>, Key, in_lookup>();

template <class Other, class Key>
concept inserts_as = is_form_of<std::remove_cvref_t<Other>, Key, in_insert>();

/// For constraints. What passes is a stand-in, or else must be converted to `Key`.
template <class Other, class Key>
concept may_stand_for = is_form_of<std::remove_cvref_t<Other>, Key, early>();

/// `value` as it is if that is a stand-in, and otherwise the `Key` made from it.
template <class Key, class Value>
[[gnu::always_inline]] inline decltype(auto) key_or_stand_in(const Value& value) {
  if constexpr (stands_for<Value, Key>) {
    return (value);
  } else {
    return static_cast<Key>(value);
  }
}

/// Strings, ranges and tuples. It asks none of the standard's concepts, which would remember a wrong answer
/// for a class that is not complete yet.
template <class Key>
concept transparent_key =
    (
        std::is_array_v<Key> || requires { typename Key::traits_type; } ||
        requires { std::tuple_size<Key>::value; } || requires(const Key& key) { key.begin(); } ||
        requires(const Key& key) { begin(key); }) &&
    !declares_fields<Key, early>;

}  // namespace hashflood::detail
