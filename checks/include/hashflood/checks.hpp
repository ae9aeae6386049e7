#pragma once

#include <concepts>
#include <vector>

#include <hashflood/check_report.hpp>
#include <hashflood/detail/check/access.hpp>
#include <hashflood/error.hpp>
#include <hashflood/key_rules.hpp>

// Can this table be flooded? The check for any test framework, or none; docs/verdicts.md is the reference.
//
// Each overload ends with any of `key_rules`, `check_budget`, `work_counter` and `check_options`, in any
// order, and throws `input_error` when one of them is invalid. The table's code runs only in child
// processes. To tell a seed per process from a constant one, a check may run this program again as far as
// the check, as GoogleTest's thread-safe death tests do.
namespace hashflood {

namespace detail {

template <class Setting>
concept check_setting = std::same_as<Setting, key_rules> || std::same_as<Setting, check_budget> ||
                        std::same_as<Setting, work_counter> || std::same_as<Setting, check_options>;

template <check_setting... Settings>
check_report check_with(const table_maker& subject, const Settings&... given) {
  check_settings settings;
  (settings.take(given), ...);
  return check_table(subject, settings);
}

}  // namespace detail

/// The set or map that `make()` returns, by value or behind a pointer.
template <std::invocable Make, detail::check_setting... Settings>
  requires detail::checkable_table<detail::table_made_by<Make>>
check_report check_flooding(Make make, const Settings&... settings) {
  using access = detail::standard_access<Make>;
  return detail::check_with(detail::subject_of<typename access::key_type, access>(make), settings...);
}

/// A set or map with `key_type`, an `insert` and a `contains`, `find` or `count`.
template <detail::checkable_table Table, detail::check_setting... Settings>
check_report check_flooding(const Settings&... settings) {
  return check_flooding([] { return Table(); }, settings...);
}

/// Any other table, such as one in C. The last three take what `make()` returned, and a key. `insert` may
/// refuse a key by throwing, or by returning `false`.
template <detail::checkable_key Key, std::invocable Make, class Insert, class Contains, class Erase,
          detail::check_setting... Settings>
  requires(!detail::check_setting<Insert> && !detail::check_setting<Erase>)
check_report check_flooding(Make make, Insert insert, Contains contains, Erase erase,
                            const Settings&... settings) {
  using access = detail::lambda_access<Key, Make, Insert, Contains, Erase>;
  return detail::check_with(detail::subject_of<Key, access>(make, insert, contains, erase), settings...);
}

/// The same for a table that cannot erase.
template <detail::checkable_key Key, std::invocable Make, class Insert, class Contains,
          detail::check_setting... Settings>
  requires(!detail::check_setting<Insert>)
check_report check_flooding(Make make, Insert insert, Contains contains, const Settings&... settings) {
  return check_flooding<Key>(make, insert, contains, detail::no_erase{}, settings...);
}

/// One function, told apart by what it takes:
/// - a key: a hash function alone, which needs no meter;
/// - a `std::vector<Key>`: a parser that fills a table from all the keys;
/// - nothing: makes a hash function with a fresh seed.
template <detail::checkable_key Key, class Function, detail::check_setting... Settings>
check_report check_flooding(Function function, const Settings&... settings) {
  if constexpr (std::invocable<Function&, const Key&>) {
    auto make = [&]() -> Function& { return function; };
    return detail::check_with(detail::subject_of<Key, detail::hash_access<Key, decltype(make)>>(make),
                              settings...);
  } else if constexpr (std::invocable<Function&, const std::vector<Key>&>) {
    return detail::check_with(detail::subject_of<Key, detail::parser_access<Key, Function>>(function),
                              settings...);
  } else {
    static_assert(std::invocable<Function&>, "pass a hash function, a parser, or a maker of hash functions");
    return detail::check_with(detail::subject_of<Key, detail::hash_access<Key, Function>>(function),
                              settings...);
  }
}

}  // namespace hashflood
