#pragma once

#include <functional>

#include <hashflood/check_report.hpp>
#include <hashflood/detail/check/key_types.hpp>

// A key maker turns one of an attack's keys into a key of the user's type.
namespace hashflood::detail {

/// For a type that needs no builder.
template <class Key>
struct known_key_maker {
  using parts = key_parts<Key>;
  static constexpr bool is_usable = parts::is_known;

  /// A string is the list's own, which outlives the table.
  decltype(auto) operator()(const key_view& view, const key_list& keys, std::size_t index) const {
    if constexpr (std::same_as<Key, std::string>) {
      return std::get<string_keys>(keys)[index];
    } else if constexpr (number_key<Key>) {
      return parts::from(std::get<integer_keys>(keys)[index]);
    } else {
      field_reader fields(view, keys, index);
      return parts::read(fields);
    }
  }
};

template <class Key, class Function, class Signature>
struct built_key_maker {
  static constexpr bool is_usable = false;
  const Function& build;
};

template <class Key, class Function, class Result, class... Fields>
struct built_key_maker<Key, Function, std::function<Result(Fields...)>> {
  using parts = parts_of_all<Fields...>;
  static constexpr bool is_usable = parts::is_known && std::is_constructible_v<Key, Result>;
  const Function& build;

  Key operator()(const key_view& view, const key_list& keys, std::size_t index) const {
    if constexpr (sizeof...(Fields) == 1) {
      return Key(build(known_key_maker<std::remove_cvref_t<Fields>>()(view, keys, index)...));
    } else {
      field_reader fields(view, keys, index);
      return Key(std::apply(build, parts::read_as(fields)));
    }
  }
};

template <class Key>
known_key_maker<Key> key_maker_among() {
  return {};
}

/// The maker for the first `key_builder` among the settings, if there is one.
template <class Key, class Setting, class... Others>
auto key_maker_among(const Setting& setting, const Others&... others) {
  if constexpr (requires { std::function(setting.build); }) {
    return built_key_maker<Key, decltype(setting.build), decltype(std::function(setting.build))>{
        setting.build};
  } else if constexpr (requires { setting.build; }) {
    return built_key_maker<Key, decltype(setting.build), void>{setting.build};
  } else {
    return key_maker_among<Key>(others...);
  }
}

}  // namespace hashflood::detail
