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

#include <hashflood/uint128.hpp>

// Sorts key types by how they are hashed. A type is accepted only where its `==` is known to agree with that.
namespace hashflood::detail {

template <class Type, class... Choices>
concept one_of = (std::same_as<Type, Choices> || ...);

template <class Type, template <class...> class Template>
inline constexpr bool is_instance = false;
template <template <class...> class Template, class... Arguments>
inline constexpr bool is_instance<Template<Arguments...>, Template> = true;

template <class Range>
using element_of = std::iter_value_t<std::ranges::iterator_t<const Range>>;

/// The customisation point, found by argument-dependent lookup.
template <class Key>
concept has_fields = requires(const Key& key) { hashflood_fields(key); };

template <class Key>
concept integer_like = std::integral<Key> || std::is_enum_v<Key> || one_of<Key, uint128, __int128_t>;

template <class Key>
concept scalar_like = integer_like<Key> || std::floating_point<Key> || std::is_pointer_v<Key> ||
                      one_of<Key, std::nullptr_t, std::monostate>;

template <class Key>
concept has_char_traits = requires { typename Key::traits_type; };

/// Other traits, such as case-blind ones, make different bytes equal.
template <class Key>
concept standard_text = std::same_as<typename Key::traits_type, std::char_traits<typename Key::value_type>> &&
                        std::convertible_to<const Key&, std::basic_string_view<typename Key::value_type>>;

template <class Key>
concept contiguous_integers =
    std::ranges::contiguous_range<const Key> && std::ranges::sized_range<const Key> &&
    (std::integral<element_of<Key>> || std::same_as<element_of<Key>, std::byte>);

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

template <class Key>
consteval key_shape classify_key() {
  if constexpr (has_fields<Key>) {
    return key_shape::fields;
  } else if constexpr (scalar_like<Key>) {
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
inline constexpr key_shape shape_of = classify_key<std::remove_cvref_t<Key>>();

/// Keys that are hashed in one step, and so without running any code of the user's.
template <class Key>
concept plain_key = shape_of<Key> == key_shape::word || shape_of<Key> == key_shape::double_word ||
                    shape_of<Key> == key_shape::bytes;

template <class Other, class Key>
concept views_same_text =
    standard_text<Key> && std::convertible_to<const Other&, std::basic_string_view<typename Key::value_type>>;

template <class Other, class Key>
concept views_same_integers =
    !standard_text<Key> && contiguous_integers<Other> && std::same_as<element_of<Other>, element_of<Key>>;

template <class Other, class Key>
consteval bool is_form_of();

template <class Other, class Key, std::size_t... Index>
consteval bool has_forms_of(std::index_sequence<Index...> /*indices*/) {
  return (is_form_of<std::remove_cvref_t<std::tuple_element_t<Index, Other>>,
                     std::remove_cvref_t<std::tuple_element_t<Index, Key>>>() &&
          ...);
}

template <class Other, class Key>
consteval bool is_form_of() {
  if constexpr (std::same_as<Other, Key>) {
    return true;
  } else if constexpr (shape_of<Key> == key_shape::bytes) {
    return views_same_text<Other, Key> || views_same_integers<Other, Key>;
  } else if constexpr (shape_of<Key> == key_shape::range && shape_of<Other> == key_shape::range) {
    return is_form_of<element_of<Other>, element_of<Key>>();
  } else if constexpr (shape_of<Key> == key_shape::tuple && shape_of<Other> == key_shape::tuple) {
    if constexpr (std::tuple_size_v<Other> == std::tuple_size_v<Key>) {
      return has_forms_of<Other, Key>(std::make_index_sequence<std::tuple_size_v<Key>>{});
    }
  }
  return false;
}

/// `Other` can be hashed and compared as the `Key` that equals it, without making that `Key`. Its numbers
/// must have the very same types: a conversion could make unequal values equal.
template <class Other, class Key>
concept stands_for = is_form_of<Other, Key>();

template <class Key>
concept transparent_key = shape_of<Key> == key_shape::bytes || shape_of<Key> == key_shape::range ||
                          shape_of<Key> == key_shape::tuple;

}  // namespace hashflood::detail
