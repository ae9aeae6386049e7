#pragma once

#include <algorithm>
#include <concepts>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include <hashflood/detail/hashing/stand_ins.hpp>

namespace hashflood::detail {

/// Can be looked up, as a stand-in or after conversion.
template <class Argument, class Key>
concept key_argument = std::convertible_to<const Argument&, Key> || may_stand_for<Argument, Key>;

template <class Argument, class Key>
concept other_key_argument = !std::same_as<Argument, Key> && key_argument<Argument, Key>;

/// `argument` in a form that the table can hash and compare. A C string is measured here, once.
template <class Key, class Argument>
[[gnu::always_inline]] inline decltype(auto) lookup_form(const Argument& argument) {
  if constexpr (!looks_up_as<Argument, Key>) {
    return static_cast<Key>(argument);
  } else if constexpr (!std::same_as<Argument, Key> && views_same_text<Argument, Key>) {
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
      return static_cast<bool>(left == right);
    } else {
      static_assert(element_range<Left>, "hashflood: the key of a guarded table needs an operator==");
      return std::ranges::equal(left, right, *this);
    }
  }
};

/// False for a NaN and for a key that holds one. No lookup can find such a key.
template <class Key>
bool equals_itself(const Key& key) {
  if constexpr (plain_key<Key> && !any_float<Key>) {
    return true;
  } else {
    return keys_equal{}(key, key);
  }
}

}  // namespace hashflood::detail
