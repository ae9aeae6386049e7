#include "analysis/dump_keys.hpp"

#include <algorithm>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/detail/utf8.hpp>

#include "io/integer_field.hpp"

namespace hashflood::detail::analyzing {
namespace {

/// The full parser words a cause for each failure, which takes too long for a million UUIDs.
bool may_be_integer(std::string_view number) {
  return !number.empty() && (number.find_first_not_of("+-\xE2\x88\x92") != 0 || number.ends_with(".0") ||
                             number.ends_with(".00") || parse_unsigned(number));
}

bool is_plain_decimal(std::string_view key) {
  key.remove_prefix(key.starts_with('-') ? 1 : 0);
  return !key.starts_with('0') &&
         std::all_of(key.begin(), key.end(), [](char c) { return c >= '0' && c <= '9'; });
}

}  // namespace

bool spelt_integer::fits(unsigned bits) const {
  return is_negative ? magnitude() <= uint128{1} << (bits - 1) : value <= wide_mask(bits);
}

uint128 spelt_integer::in_bits(unsigned bits) const {
  return bits > 64 ? magnitude() : value & wide_mask(bits);
}

dump_keys::dump_keys(const key_dump& dump) : strings(dump.keys()) {
  bool may_repeat = false;
  for (std::size_t key = 0; key < strings.size(); ++key) {
    are_all_ascii = are_all_ascii && is_ascii(strings[key]);
    if (const std::string_view number = bare_number(strings[key]); may_be_integer(number)) {
      const auto parsed = parse_integer_field(number, 128);
      if (const auto* integer = std::get_if<integer_field>(&parsed)) {
        integers.push_back({integer->value, static_cast<std::uint32_t>(key), integer->negative});
        may_repeat = may_repeat || (strings[key] != "0" && !is_plain_decimal(strings[key]));
      }
    }
  }
  if (may_repeat) {
    guarded_set<uint128> seen;
    seen.reserve(integers.size());
    std::erase_if(integers,
                  [&seen](const spelt_integer& integer) { return !seen.insert(integer.value).second; });
  }
}

key_list dump_keys::first(std::size_t count, key_kind kind, unsigned bits) const {
  if (kind == key_kind::string) {
    const auto taken = strings.first(std::min(count, strings.size()));
    return string_keys(taken.begin(), taken.end());
  }
  integer_keys taken(std::min(count, integers.size()));
  for (std::size_t at = 0; at < taken.size(); ++at) {
    taken[at] = integers[at].in_bits(bits);
  }
  return taken;
}

}  // namespace hashflood::detail::analyzing
