#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>

#include <hashflood/detail/hashing/declared_fields.hpp>
#include <hashflood/detail/hashing/type_tests.hpp>
#include <hashflood/uint128.hpp>

// Sorts key types by how they are hashed. key_warnings.hpp tells where a type's `==` may disagree.
namespace hashflood::detail {

template <class Range>
using element_of = std::iter_value_t<std::ranges::iterator_t<const Range>>;

template <class Key>
concept integer_like = any_integer<Key> || std::is_enum_v<Key>;

template <class Key>
concept scalar_like = integer_like<Key> || any_float<Key> || std::is_pointer_v<Key> ||
                      one_of<Key, std::nullptr_t, std::monostate>;

template <class Key>
concept has_char_traits = requires { typename Key::traits_type; };

/// Other traits, such as case-blind ones, make different bytes equal.
template <class Key>
concept standard_text = std::same_as<typename Key::traits_type, std::char_traits<typename Key::value_type>> &&
                        std::convertible_to<const Key&, std::basic_string_view<typename Key::value_type>>;

template <class Item>
concept hashed_in_bulk = narrow_integer<Item> || std::same_as<Item, std::byte>;

template <class Key>
concept contiguous_integers = std::ranges::contiguous_range<const Key> &&
                              std::ranges::sized_range<const Key> && hashed_in_bulk<element_of<Key>>;

template <class Key>
concept unordered_container = requires { typename Key::hasher; } || requires { typename Key::key_equal; };

/// Leaves out a range of itself, such as `std::filesystem::path`, which has no innermost element.
template <class Key>
concept element_range = std::ranges::forward_range<const Key> && !std::same_as<element_of<Key>, Key>;

template <class Key>
concept tuple_like = requires { std::tuple_size<Key>::value; };

/// The durations and time points of <chrono>, told by their members to spare every user that header.
template <class Key>
concept duration_like = requires(const Key& key) {
  typename Key::period;
  { key.count() } -> std::same_as<typename Key::rep>;
};

template <class Key>
concept time_point_like = requires(const Key& key) {
  typename Key::clock;
  { key.time_since_epoch() } -> duration_like;
};

enum class key_shape {
  fields,
  duration,
  time_point,
  word,
  double_word,
  bytes,
  range,
  tuple,
  optional,
  variant,
  smart_pointer,
  unordered,
  unsupported,
};

/// The shape that a type has when `hashflood_fields` is left aside.
template <class Key>
consteval key_shape built_in_shape() {
  if constexpr (scalar_like<Key>) {
    return sizeof(Key) <= 8 ? key_shape::word : key_shape::double_word;
  } else if constexpr (has_char_traits<Key>) {
    return standard_text<Key> ? key_shape::bytes : key_shape::unsupported;
  } else if constexpr (unordered_container<Key>) {
    return key_shape::unordered;
  } else if constexpr (is_instance<Key, std::optional>) {
    return key_shape::optional;
  } else if constexpr (element_range<Key>) {
    return contiguous_integers<Key> ? key_shape::bytes : key_shape::range;
  } else if constexpr (tuple_like<Key>) {
    return key_shape::tuple;
  } else if constexpr (is_instance<Key, std::variant>) {
    return key_shape::variant;
  } else if constexpr (is_instance<Key, std::unique_ptr> || is_instance<Key, std::shared_ptr>) {
    return key_shape::smart_pointer;
  } else if constexpr (duration_like<Key>) {
    return key_shape::duration;
  } else if constexpr (time_point_like<Key>) {
    return key_shape::time_point;
  } else {
    return key_shape::unsupported;
  }
}

template <class Key>
consteval key_shape classify_key() {
  if constexpr (has_fields<Key>) {
    return key_shape::fields;
  } else {
    return built_in_shape<Key>();
  }
}

/// For the bodies of function templates only; declared_fields.hpp says why.
template <class Key>
inline constexpr key_shape shape_of = classify_key<std::remove_cvref_t<Key>>();

/// Keys that are hashed in one step, and so without running any code of the user's.
template <class Key>
concept plain_key = shape_of<Key> == key_shape::word || shape_of<Key> == key_shape::double_word ||
                    (shape_of<Key> == key_shape::bytes && standard_class<Key>);

}  // namespace hashflood::detail
