#pragma once

#include <concepts>
#include <string_view>

namespace hashflood::detail {

template <class Type, class... Choices>
concept one_of = (std::same_as<Type, Choices> || ...);

template <class Type, template <class...> class Template>
inline constexpr bool is_instance = false;
template <template <class...> class Template, class... Arguments>
inline constexpr bool is_instance<Template<Arguments...>, Template> = true;

template <class Type>
consteval bool is_named_in_std() {
  const std::string_view signature = __PRETTY_FUNCTION__;
  constexpr std::string_view label = "Type = ";
  return signature.substr(signature.find(label) + label.size()).starts_with("std::");
}

/// A class of the standard library, and not one derived from it. Told by its name, which needs neither its
/// header nor its definition.
template <class Type>
concept standard_class = std::is_class_v<Type> && is_named_in_std<Type>();

// The standard's own traits hold for the wider types under -std=gnu++20 only, and a key must hash alike in
// both dialects.

template <class Type>
concept narrow_integer = std::integral<Type> && sizeof(Type) <= 8;

template <class Type>
concept any_integer = narrow_integer<Type> || one_of<Type, __uint128_t, __int128_t>;

#ifdef __SIZEOF_FLOAT128__
template <class Type>
concept any_float = std::floating_point<Type> || std::same_as<Type, __float128>;
#else
template <class Type>
concept any_float = std::floating_point<Type>;
#endif

}  // namespace hashflood::detail
