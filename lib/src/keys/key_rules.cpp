#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <hashflood/error.hpp>
#include <hashflood/key_rules.hpp>

namespace hashflood {
namespace {

std::string byte_range(int first, int last) {
  std::string bytes;
  for (int byte = first; byte <= last; ++byte) {
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

std::bitset<256> byte_set(std::string_view bytes) {
  std::bitset<256> set;
  for (const char byte : bytes) {
    set[static_cast<unsigned char>(byte)] = true;
  }
  return set;
}

}  // namespace

std::string alphabet_of(std::string_view name_or_characters) {
  if (name_or_characters == "alnum") {
    return byte_range('0', '9') + byte_range('A', 'Z') + byte_range('a', 'z');
  }
  if (name_or_characters == "lower") {
    return byte_range('a', 'z');
  }
  if (name_or_characters == "digits") {
    return byte_range('0', '9');
  }
  if (name_or_characters == "hex") {
    return byte_range('0', '9') + byte_range('a', 'f');
  }
  if (name_or_characters == "printable") {
    return byte_range('!', '~');
  }
  std::string bytes = byte_range(0, 255);
  if (name_or_characters != "bytes") {
    const std::bitset<256> listed = byte_set(name_or_characters);
    std::erase_if(bytes, [&](char byte) { return !listed[static_cast<unsigned char>(byte)]; });
  }
  return bytes;
}

namespace detail {

void validate(const key_rules& rules) {
  if (rules.key_bits && (*rules.key_bits < 1 || *rules.key_bits > 128)) {
    throw input_error(fmt::format("--key-bits must be from 1 to 128, not {}", *rules.key_bits));
  }
  if (rules.alphabet.empty()) {
    throw input_error("--alphabet is empty");
  }
  if (rules.max_length > limits::key_bytes) {
    throw input_error(
        fmt::format("--max-length {} is past the limit of {} bytes", rules.max_length, limits::key_bytes));
  }
  if (rules.min_length > rules.max_length) {
    throw input_error(
        fmt::format("--min-length {} is above --max-length {}", rules.min_length, rules.max_length));
  }
  if (const std::size_t fixed = rules.prefix.size() + rules.suffix.size(); fixed > rules.max_length) {
    throw input_error(fmt::format("--prefix and --suffix take {} bytes, more than --max-length {}", fixed,
                                  rules.max_length));
  }
}

rule_filter::rule_filter(key_rules rules)
    : rules_(std::move(rules)), allowed_(byte_set(alphabet_of(rules_.alphabet))) {}

bool rule_filter::accepts(std::string_view key) const {
  const std::size_t fixed = rules_.prefix.size() + rules_.suffix.size();
  if (key.size() < std::max(rules_.min_length, fixed) || key.size() > rules_.max_length ||
      !key.starts_with(rules_.prefix) || !key.ends_with(rules_.suffix)) {
    return false;
  }
  const std::string_view body = key.substr(rules_.prefix.size(), key.size() - fixed);
  return allowed_.all() || std::all_of(body.begin(), body.end(),
                                       [&](char byte) { return allowed_[static_cast<unsigned char>(byte)]; });
}

}  // namespace detail
}  // namespace hashflood
