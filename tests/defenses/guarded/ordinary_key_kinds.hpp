#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include <hashflood/detail/bits.hpp>

// Keys as programs really have them. Each kind gives the distinct keys 0, 1, 2, … of a numbered table.
namespace hashflood::test {

inline std::uint64_t random_key(std::uint64_t table, std::uint64_t index) {
  return detail::splitmix_finalizer(table << 32 | index);
}

inline std::uint64_t consecutive_key(std::uint64_t table, std::uint64_t index) {
  return table * 1'000 + index;
}

/// Powers of two up to 2^39, as addresses and packed fields have, in turn with round decimal numbers.
inline std::uint64_t strided_key(std::uint64_t table, std::uint64_t index) {
  return table % 2 == 0 ? index << (1 + table / 2 % 39) : index * 1'000 * table;
}

inline std::string word_key(std::uint64_t table, std::uint64_t index) {
  // No syllable starts another, so each number has its own word.
  constexpr std::array<std::string_view, 16> syllables{"a",  "be",   "con", "de",  "er", "for", "ing",  "ly",
                                                       "ma", "ness", "o",   "pro", "re", "st",  "tion", "un"};
  std::string word;
  for (std::uint64_t left = table + index + 1; left != 0; left /= syllables.size()) {
    word += syllables[left % syllables.size()];
  }
  return word;
}

/// Random (version 4) in even tables, and counting up in time (version 7) in odd ones.
inline std::string uuid_key(std::uint64_t table, std::uint64_t index) {
  const bool timed = table % 2 != 0;
  uint128 digits = detail::join_halves(timed ? table : random_key(~table, index),
                                       timed ? index : random_key(table, index));
  std::string uuid = timed ? "xxxxxxxx-xxxx-7xxx-8xxx-xxxxxxxxxxxx" : "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx";
  for (std::size_t place = uuid.size(); place-- > 0;) {
    if (uuid[place] == 'x') {
      uuid[place] = "0123456789abcdef"[detail::low_half(digits) % 16];
      digits >>= 4;
    }
  }
  return uuid;
}

}  // namespace hashflood::test
