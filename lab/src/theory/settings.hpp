#pragma once

#include <cstdint>
#include <string_view>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/theory/claims.hpp>
#include <hashflood/detail/theory/defense_catalogue.hpp>

namespace hashflood::detail {

/// The value of a flag, or its default. Throws `input_error` outside the range that this claim can take.
inline std::uint64_t setting_within(std::string_view flag, claim_settings::number given,
                                    std::uint64_t fallback, std::uint64_t least, std::uint64_t most) {
  const std::uint64_t value = given.value_or(fallback);
  if (value < least || value > most) {
    throw input_error(fmt::format("{} must be from {} to {} here, not {}", flag, least, most, value));
  }
  return value;
}

inline unsigned small_setting(std::string_view flag, claim_settings::number given, unsigned fallback,
                              unsigned least, unsigned most) {
  return static_cast<unsigned>(setting_within(flag, given, fallback, least, most));
}

inline const defense_entry& defense_called(std::string_view name) {
  return find_named(defense_catalogue(), name, "defense");
}

}  // namespace hashflood::detail
