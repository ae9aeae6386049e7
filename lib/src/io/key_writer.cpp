#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

#include "io/archives.hpp"

namespace hashflood::detail {
namespace {

bool fits_text_line(const std::string& key) {
  // NUL bytes and byte-order marks would make the reader take the file for UTF-16.
  const bool breaks =
      std::any_of(key.begin(), key.end(), [](char c) { return c == '\n' || c == '\r' || c == 0; });
  return !key.empty() && !breaks && !key.starts_with("\xEF\xBB\xBF") && !key.starts_with("\xFF\xFE") &&
         !key.starts_with("\xFE\xFF") && !archive_kind(key);
}

}  // namespace

bool fits_text_lines(std::span<const std::string> keys) {
  return std::all_of(keys.begin(), keys.end(), fits_text_line);
}

void append_key_lines(std::string& out, std::span<const uint128> keys) {
  for (const uint128 key : keys) {
    if (high_half(key) == 0) {
      const fmt::format_int digits(low_half(key));
      out.append(digits.data(), digits.size());
    } else {
      out += to_decimal(key);
    }
    out += '\n';
  }
}

void append_key_lines(std::string& out, std::span<const std::string> keys, key_encoding encoding) {
  for (const std::string& key : keys) {
    if (encoding == key_encoding::hex) {
      // A blank line is skipped, so the empty key needs a spelling.
      out += key.empty() ? "0x" : to_hex(key);
    } else if (fits_text_line(key)) {
      out += key;
    } else {
      throw input_error("the key " + quote(key) + " cannot stand on a line of text; use --encoding hex");
    }
    out += '\n';
  }
}

std::string spelt(const key_list& keys, std::size_t index, key_encoding encoding) {
  if (const auto* integers = std::get_if<integer_keys>(&keys)) {
    return to_decimal(integers->at(index));
  }
  const std::string& key = std::get<string_keys>(keys).at(index);
  return encoding == key_encoding::hex ? to_hex(key) : key;
}

std::string key_lines(const key_list& keys, key_encoding encoding) {
  std::string out;
  if (const auto* integers = std::get_if<integer_keys>(&keys)) {
    append_key_lines(out, *integers);
  } else {
    append_key_lines(out, std::get<string_keys>(keys), encoding);
  }
  return out;
}

}  // namespace hashflood::detail
