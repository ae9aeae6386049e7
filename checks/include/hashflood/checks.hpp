#pragma once

#include <concepts>
#include <tuple>
#include <vector>

#include <hashflood/check_report.hpp>
#include <hashflood/detail/check/access.hpp>
#include <hashflood/detail/check/frameworks.hpp>
#include <hashflood/error.hpp>
#include <hashflood/key_rules.hpp>

// Can this table be flooded? The check for any test framework, or none. See docs/check-reference.md.
//
// Each overload ends with any of `key_rules`, `key_builder`, `check_budget`, `work_counter` and
// `check_options`, in any order, and throws `input_error` when one of them is invalid. The table's code runs
// only in child processes. To tell a seed per process from a constant one, a check may run this program again
// as far as the check, as GoogleTest's thread-safe death tests do.
namespace hashflood {

namespace detail {

template <class Setting>
concept check_setting = requires(check_settings& settings, const Setting& given) { settings.take(given); } &&
                        (std::same_as<Setting, key_rules> || std::same_as<Setting, check_budget> ||
                         std::same_as<Setting, work_counter> || std::same_as<Setting, check_options> ||
                         requires(const Setting& given) { given.build; });

template <class Key, class Access, class... Parts, check_setting... Settings>
check_report check_with(std::tuple<Parts&...> parts, const Settings&... given) {
  const auto make_key = key_maker_among<Key>(given...);
  constexpr bool can_build_key = decltype(make_key)::is_usable;
  static_assert(
      can_build_key,
      "hashflood cannot build this type of key. Give it hashflood_fields, or add the argument "
      "hashflood::key_builder{[](const std::string& text) { return Key(text); }}, with a parameter of "
      "a number or string type for each field");
  if constexpr (can_build_key) {
    check_settings settings;
    (settings.take(given), ...);
    return check_table(
        std::apply([&](Parts&... each) { return subject_of<Key, Access>(make_key, each...); }, parts),
        settings);
  } else {
    return {};
  }
}

template <class Key, class Function, class Equal, check_setting... Settings>
check_report check_hash(Function& function, Equal& equal, const Settings&... settings) {
  if constexpr (std::invocable<Function&, const Key&>) {
    auto make = [&]() -> Function& { return function; };
    return check_with<Key, hash_access<Key, decltype(make), Equal>>(std::tie(make, equal), settings...);
  } else {
    static_assert(std::invocable<Function&>, "pass a hash function, a parser, or a maker of hash functions");
    return check_with<Key, hash_access<Key, Function, Equal>>(std::tie(function, equal), settings...);
  }
}

}  // namespace detail

/// The set or map that `make()` returns, by value or behind a pointer.
template <std::invocable Make, detail::check_setting... Settings>
  requires detail::checkable_table<detail::table_made_by<Make>>
check_report check_flooding(Make make, const Settings&... settings) {
  using access = detail::standard_access<Make>;
  return detail::check_with<typename access::key_type, access>(std::tie(make), settings...);
}

/// A set or map with `key_type`, an `insert` and a `contains`, `find` or `count`.
template <detail::checkable_table Table, detail::check_setting... Settings>
check_report check_flooding(const Settings&... settings) {
  auto make = [] { return Table(); };
  using access = detail::standard_access<decltype(make)>;
  return detail::check_with<typename access::key_type, access>(std::tie(make), settings...);
}

/// Any other table, such as one in C. The last three take what `make()` returned, and a key. `insert` may
/// refuse a key by throwing, or by returning `false`.
template <class Key, std::invocable Make, class Insert, class Contains, class Erase,
          detail::check_setting... Settings>
  requires(!detail::check_setting<Insert> && !detail::check_setting<Contains> &&
           !detail::check_setting<Erase>)
check_report check_flooding(Make make, Insert insert, Contains contains, Erase erase,
                            const Settings&... settings) {
  return detail::check_with<Key, detail::lambda_access<Key, Make, Insert, Contains, Erase>>(
      std::tie(make, insert, contains, erase), settings...);
}

/// The same for a table that cannot erase.
template <class Key, std::invocable Make, class Insert, class Contains, detail::check_setting... Settings>
  requires(!detail::check_setting<Insert> && !detail::check_setting<Contains>)
check_report check_flooding(Make make, Insert insert, Contains contains, const Settings&... settings) {
  return check_flooding<Key>(make, insert, contains, detail::no_erase{}, settings...);
}

/// One function, told apart by what it takes:
/// - a key: a hash function alone, which needs no meter;
/// - a `std::vector<Key>`: a parser that fills a table from all the keys;
/// - nothing: makes a hash function with a fresh seed.
template <class Key, class Function, detail::check_setting... Settings>
  requires(!detail::check_setting<Function>)
check_report check_flooding(Function function, const Settings&... settings) {
  if constexpr (std::conjunction_v<std::negation<std::is_invocable<Function&, const Key&>>,
                                   std::is_invocable<Function&, const std::vector<Key>&>>) {
    return detail::check_with<Key, detail::parser_access<Key, Function>>(std::tie(function), settings...);
  } else {
    detail::no_equality none;
    return detail::check_hash<Key>(function, none, settings...);
  }
}

/// A hash function, or a maker of them, for keys that `equal` compares: case-blind ones, for example.
template <class Key, class Function, class Equal, detail::check_setting... Settings>
  requires std::predicate<Equal&, const Key&, const Key&>
check_report check_flooding(Function function, Equal equal, const Settings&... settings) {
  return detail::check_hash<Key>(function, equal, settings...);
}

}  // namespace hashflood
