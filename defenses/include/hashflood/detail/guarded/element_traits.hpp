#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

// What a flat table may assume of an element's constructors and destructor. The standard containers never
// move an element, and are whole whenever its code runs, so ordinary programs count on both.
namespace hashflood::detail {

/// Making or destroying it runs no code of the user's, which could call back into the table.
template <class Type>
inline constexpr bool is_inert = std::is_scalar_v<std::remove_all_extents_t<Type>>;

template <class... Types>
concept all_inert = (is_inert<std::remove_cvref_t<Types>> && ...);

template <>
inline constexpr bool is_inert<std::piecewise_construct_t> = true;
template <class Char, class Allocator>
inline constexpr bool is_inert<std::basic_string<Char, std::char_traits<Char>, Allocator>> = true;
template <class Char>
inline constexpr bool is_inert<std::basic_string_view<Char>> = true;
template <class Item, class Allocator>
inline constexpr bool is_inert<std::vector<Item, Allocator>> = all_inert<Item>;
template <class Item, std::size_t Size>
inline constexpr bool is_inert<std::array<Item, Size>> = all_inert<Item>;
template <class Item>
inline constexpr bool is_inert<std::optional<Item>> = all_inert<Item>;
template <class First, class Second>
inline constexpr bool is_inert<std::pair<First, Second>> = all_inert<First, Second>;
template <class... Items>
inline constexpr bool is_inert<std::tuple<Items...>> = all_inert<Items...>;

template <class Type>
concept inert_destructor = all_inert<Type> || std::is_trivially_destructible_v<Type>;

/// Is ambiguous as the argument of a class that has both a copy and a move constructor.
template <class Type>
struct copy_or_move {
  operator const Type&() const;
  operator Type&&() const;
};

/// Has a destructor but no move constructor, so a "move" would run that destructor on a live copy.
template <class Type>
concept copies_when_moved = !inert_destructor<Type> && std::is_nothrow_copy_constructible_v<Type> &&
                            std::is_constructible_v<Type, copy_or_move<Type>>;

template <class Type>
concept moves_safely = std::is_nothrow_move_constructible_v<Type> && !copies_when_moved<Type>;

}  // namespace hashflood::detail
