#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <hashflood/detail/analysis/key_dump.hpp>
#include <hashflood/uint128.hpp>

namespace hashflood::detail::analyzing {

struct spelt_integer {
  uint128 value = 0;  ///< A negative number as its two's complement in 128 bits.
  std::uint32_t key = 0;
  bool is_negative = false;

  uint128 magnitude() const { return is_negative ? -value : value; }
  bool fits(unsigned bits) const;
  /// As a hash of that width takes it. One without a word size, as CPython's, treats the sign apart.
  uint128 in_bits(unsigned bits) const;
};

/// A dump's keys in both ways that a program may read them: all as text, and those that spell one as
/// integers.
struct dump_keys {
  explicit dump_keys(const key_dump& dump);

  bool are_mostly_integers() const { return 2 * integers.size() > strings.size(); }
  /// The first keys of that kind, for a hash of that width.
  key_list first(std::size_t count, key_kind kind, unsigned bits) const;

  std::span<const std::string_view> strings;
  /// In the dump's order. "7" and "007" count once.
  std::vector<spelt_integer> integers;
  bool are_all_ascii = true;
};

}  // namespace hashflood::detail::analyzing
