#pragma once

#include <algorithm>
#include <concepts>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include <hashflood/detail/hashing/key_shapes.hpp>

namespace hashflood::detail {

/// Can be looked up as it is.
template <class Argument, class Key>
concept direct_key = stands_for<std::remove_cvref_t<Argument>, Key>;

/// Can be looked up, if need be after conversion.
template <class Argument, class Key>
concept key_argument = direct_key<Argument, Key> || std::convertible_to<Argument, Key>;

/// `argument` in a form that the table can hash and compare. A C string is measured here, once.
template <class Key, class Argument>
decltype(auto) lookup_form(const Argument& argument) {
  if constexpr (!direct_key<Argument, Key>) {
    return static_cast<Key>(argument);
  } else if constexpr (views_same_text<Argument, Key> && shape_of<Key> == key_shape::bytes) {
    return std::basic_string_view<typename Key::value_type>(argument);
  } else {
    return (argument);
  }
}

/// `==`, extended to what has none: spans, and ranges or pairs of different types.
struct keys_equal {
  using is_transparent = void;

  template <class Left, class Right>
  bool operator()(const Left& left, const Right& right) const {
    if constexpr (shape_of<Left> == key_shape::tuple && !std::same_as<Left, Right>) {
      return [&]<std::size_t... Index>(std::index_sequence<Index...>) {
        using std::get;
        return ((*this)(get<Index>(left), get<Index>(right)) && ...);
      }(std::make_index_sequence<std::tuple_size_v<Left>>{});
    } else if constexpr (requires { left == right; }) {
      return left == right;
    } else {
      static_assert(element_range<Left>, "hashflood: the key of a guarded table needs an operator==");
      return std::ranges::equal(left, right, *this);
    }
  }
};

}  // namespace hashflood::detail
