#pragma once

#include <bitset>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <hashflood/detail/limits.hpp>

namespace hashflood {

/// The distinct bytes, ascending, of `alnum`, `lower`, `digits`, `hex`, `printable` (ASCII without the
/// space) or `bytes`. Any other text stands for its own characters.
std::string alphabet_of(std::string_view name_or_characters);

/// Which keys a target accepts.
struct key_rules {
  /// Integers are below 2^key_bits, for 1 to 128 bits. Unset: the hash's word size, else 64.
  std::optional<unsigned> key_bits{};
  /// The bytes allowed between prefix and suffix, as `alphabet_of` reads them.
  std::string alphabet = "printable";
  /// Lengths are in bytes and include the prefix and suffix.
  std::size_t min_length = 1;
  std::size_t max_length = detail::limits::key_bytes;
  std::string prefix{};
  std::string suffix{};
};

namespace detail {

/// Throws `input_error`, naming the rule, when no key could meet the rules.
void validate(const key_rules& rules);

inline key_rules with_key_bits(key_rules rules, unsigned default_bits) {
  rules.key_bits = rules.key_bits.value_or(default_bits);
  return rules;
}

/// Tests string keys against rules, with the alphabet worked out once.
class rule_filter {
 public:
  explicit rule_filter(key_rules rules);
  bool accepts(std::string_view key) const;

 private:
  key_rules rules_;
  std::bitset<256> allowed_;
};

}  // namespace detail
}  // namespace hashflood
