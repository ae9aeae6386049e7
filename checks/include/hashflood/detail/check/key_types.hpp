#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstring>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <hashflood/detail/check/key_views.hpp>

// Takes a type of key apart into fields, and builds a key from its fields. Each `key_parts` has `describe`,
// which appends the types of the fields, and `read`, which takes their values in the same order.
namespace hashflood::detail {

template <class Key>
concept byte_string = std::constructible_from<Key, const char*, std::size_t> &&
                      requires(const Key& key) { std::string(key.data(), key.size()); };

/// Such as `std::wstring`.
template <class Key>
concept wide_string =
    !byte_string<Key> && std::same_as<Key, std::basic_string<typename Key::traits_type::char_type>>;

template <class Key>
concept wide_integer = std::same_as<Key, __uint128_t> || std::same_as<Key, __int128_t>;

template <class Key>
concept number_key = std::is_arithmetic_v<Key> || std::is_enum_v<Key> || wide_integer<Key>;

template <class Key>
concept tuple_key = requires { std::tuple_size<Key>::value; };

/// Such as a UUID or an address. It is one string of a fixed length.
template <class Key>
concept byte_array =
    tuple_key<Key> && number_key<typename Key::value_type> && !std::same_as<typename Key::value_type, bool> &&
    sizeof(typename Key::value_type) == 1 && sizeof(Key) == std::tuple_size<Key>::value;

template <class Key>
concept single_field_key = number_key<Key> || byte_string<Key> || wide_string<Key> || byte_array<Key>;

template <class Key>
concept key_with_fields = !single_field_key<Key> && requires(const Key& key) { hashflood_fields(key); };

template <class Key>
struct key_parts {
  static constexpr bool is_known = false;
};

template <number_key Key>
struct key_parts<Key> {
  static constexpr bool is_known = true;
  using real = std::conditional_t<sizeof(Key) == 4, float, double>;

  static void describe(std::vector<field_type>& fields) {
    if constexpr (std::is_floating_point_v<Key>) {
      fields.push_back({key_form::floating_point, 8 * sizeof(real)});
    } else {
      constexpr bool is_signed = std::is_signed_v<Key> || std::same_as<Key, __int128_t>;
      fields.push_back({is_signed ? key_form::signed_integer : key_form::unsigned_integer,
                        std::same_as<Key, bool> ? 1U : unsigned{8 * sizeof(Key)}});
    }
  }

  static Key from(uint128 pattern) {
    if constexpr (std::is_floating_point_v<Key>) {
      using word = std::conditional_t<sizeof(Key) == 4, std::uint32_t, std::uint64_t>;
      return static_cast<Key>(std::bit_cast<real>(static_cast<word>(pattern)));
    } else {
      return static_cast<Key>(pattern);
    }
  }

  static Key read(field_reader& fields) { return from(fields.next().number); }
};

template <byte_string Key>
struct key_parts<Key> {
  static constexpr bool is_known = true;

  static void describe(std::vector<field_type>& fields) { fields.emplace_back(); }

  static Key read(field_reader& fields) {
    const std::string_view text = fields.next().text;
    return Key(text.data(), text.size());
  }
};

template <wide_string Key>
struct key_parts<Key> {
  static constexpr bool is_known = true;
  static constexpr std::size_t unit_bytes = sizeof(typename Key::value_type);

  static void describe(std::vector<field_type>& fields) { fields.push_back({.unit_bytes = unit_bytes}); }

  static Key read(field_reader& fields) {
    const std::string_view text = fields.next().text;
    if (fields.fills_units()) {
      Key units((text.size() + unit_bytes - 1) / unit_bytes, {});
      std::memcpy(units.data(), text.data(), text.size());
      return units;
    }
    Key units(text.size(), {});
    std::transform(text.begin(), text.end(), units.begin(), [](unsigned char byte) { return byte; });
    return units;
  }
};

template <byte_array Key>
struct key_parts<Key> {
  static constexpr bool is_known = true;

  static void describe(std::vector<field_type>& fields) { fields.push_back({.fixed_length = sizeof(Key)}); }

  static Key read(field_reader& fields) {
    Key bytes{};
    const std::string_view text = fields.next().text;
    std::memcpy(bytes.data(), text.data(), std::min(text.size(), sizeof bytes));
    return bytes;
  }
};

/// The type in which a field's value is built: a built-in array as a `std::array`.
template <class Field, class Bare = std::remove_cvref_t<Field>>
using field_value_type =
    std::conditional_t<std::is_array_v<Bare>, std::array<std::remove_extent_t<Bare>, std::extent_v<Bare>>,
                       Bare>;

template <class... Fields>
struct parts_of_all {
  static constexpr bool is_known = (key_parts<field_value_type<Fields>>::is_known && ...);

  static void describe(std::vector<field_type>& fields) {
    (key_parts<field_value_type<Fields>>::describe(fields), ...);
  }

  /// Braces evaluate from left to right.
  template <class Whole = std::tuple<field_value_type<Fields>...>>
  static Whole read_as(field_reader& fields) {
    return Whole{key_parts<field_value_type<Fields>>::read(fields)...};
  }

  template <class Whole>
  static constexpr bool fit_in = requires { Whole{std::declval<field_value_type<Fields>>()...}; };
  static constexpr bool are_references = (std::is_lvalue_reference_v<Fields> && ...);
};

template <class Tuple, class = std::make_index_sequence<std::tuple_size_v<Tuple>>>
struct parts_of_elements;
template <class Tuple, std::size_t... Index>
struct parts_of_elements<Tuple, std::index_sequence<Index...>>
    : parts_of_all<std::tuple_element_t<Index, Tuple>...> {};

template <tuple_key Key>
  requires(!single_field_key<Key> && !key_with_fields<Key>)
struct key_parts<Key> : parts_of_elements<Key> {
  static constexpr bool is_known =
      parts_of_elements<Key>::is_known && parts_of_elements<Key>::template fit_in<Key>;

  static Key read(field_reader& fields) { return parts_of_elements<Key>::template read_as<Key>(fields); }
};

/// `hashflood_fields` may also give a single value.
template <class Key>
auto fields_as_tuple(const Key& key) {
  using result = decltype(hashflood_fields(key));
  if constexpr (tuple_key<result> && !byte_array<result>) {
    return hashflood_fields(key);
  } else {
    return std::tuple<result>(hashflood_fields(key));
  }
}

template <key_with_fields Key>
struct key_parts<Key> : parts_of_elements<decltype(fields_as_tuple(std::declval<const Key&>()))> {
  using tied = decltype(fields_as_tuple(std::declval<const Key&>()));
  using all = parts_of_elements<tied>;
  static constexpr bool is_set_in_place =
      all::are_references && std::is_default_constructible_v<Key> && std::is_move_assignable_v<Key>;
  static constexpr bool is_known = all::is_known && (is_set_in_place || all::template fit_in<Key>);

  static Key read(field_reader& fields) {
    if constexpr (is_set_in_place) {
      Key key{};
      std::apply([&](const auto&... members) { (set(members, fields), ...); }, fields_as_tuple(key));
      return key;
    } else {
      return all::template read_as<Key>(fields);
    }
  }

 private:
  /// The member is part of a key that is not const.
  template <class Member>
  static void set(const Member& member, field_reader& fields) {
    auto value = key_parts<field_value_type<Member>>::read(fields);
    if constexpr (std::is_array_v<Member>) {
      std::move(value.begin(), value.end(), const_cast<Member&>(member));
    } else {
      const_cast<Member&>(member) = std::move(value);
    }
  }
};

}  // namespace hashflood::detail
