#include "options/hash_options.hpp"

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::cli {
namespace {

/// Refuses a rule for the other kind of key, which would otherwise be ignored.
void settle_key_kind(const arguments& given, const detail::hash_entry& entry, std::optional<key_kind>& kind) {
  for (const std::string_view rule :
       {"--key-bits", "--alphabet", "--min-length", "--max-length", "--prefix", "--suffix"}) {
    if (!given.has(rule)) {
      continue;
    }
    const bool for_integers = rule == "--key-bits";
    const key_kind needed = for_integers ? key_kind::integer : key_kind::string;
    kind = kind.value_or(entry.takes_both_kinds ? needed : entry.kind);
    if (kind != needed) {
      throw input_error(fmt::format("{} is a rule for {} keys, but the keys of {} are {} here", rule,
                                    for_integers ? "integer" : "string", entry.name,
                                    for_integers ? "strings" : "integers"));
    }
  }
}

}  // namespace

std::vector<option> hash_options() {
  return {{"--hash", "NAME", "The hash function; `hashflood list` describes them.",
           detail::names_in(detail::hash_catalogue())},
          {"--buckets", "M", "The number of buckets (default: the whole hash value)."},
          {"--multiplier", "A", "The multiplier of multiplication, linear or polynomial."},
          {"--word-bits", "W", "The word size of a hash that has several, up to 64."},
          {"--start", "N", "The start value or seed of a string hash."},
          {"--modulus", "P", "A prime modulus for polynomial, in place of a word size."},
          {"--key", "HEX", "The 16-byte key of SipHash (default: zeros)."},
          {"--keys", "KIND", "The kind of key, for a hash that takes both.", {"int", "string"}}};
}

hash_parameters hash_parameters_from(const arguments& given) {
  hash_parameters parameters{.buckets = given.number("--buckets", 1),
                             .multiplier = given.number("--multiplier"),
                             .word_bits = given.small_number("--word-bits", 1, 64),
                             .start = given.number("--start"),
                             .modulus = given.number("--modulus", 2)};
  if (const std::optional<std::string> digits = given.text("--key")) {
    parameters.key = detail::from_hex(digits->starts_with("0x") ? digits->substr(2) : *digits);
    if (!parameters.key) {
      throw input_error("--key must be 32 hexadecimal digits, not " + detail::quote(*digits));
    }
  }
  if (const std::optional<std::string> kind = given.choice("--keys", {"int", "string"})) {
    parameters.keys = kind == "int" ? key_kind::integer : key_kind::string;
  }
  return parameters;
}

std::unique_ptr<fixed_hash> hash_from(const arguments& given) {
  const detail::hash_entry& entry =
      detail::find_named(detail::hash_catalogue(), given.required_text("--hash"), "hash");
  hash_parameters parameters = hash_parameters_from(given);
  settle_key_kind(given, entry, parameters.keys);
  return make_hash(entry.name, parameters);
}

}  // namespace hashflood::cli
