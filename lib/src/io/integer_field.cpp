#include "io/integer_field.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include <fmt/format.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view minus_sign = "\xE2\x88\x92";
// No-break, narrow no-break, thin and zero-width spaces, and the mark that joining two files leaves inside.
constexpr std::array<std::string_view, 5> invisible_spaces{"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89",
                                                           "\xE2\x80\x8B", "\xEF\xBB\xBF"};

bool consists_of(std::string_view text, std::string_view bytes) {
  return !text.empty() && text.find_first_not_of(bytes) == std::string_view::npos;
}

bool remove_leading(std::string_view& text, std::string_view start) {
  const bool found = text.starts_with(start);
  text.remove_prefix(found ? start.size() : 0);
  return found;
}

/// "12.0" and "12.00" are 12, but "12.000" may be twelve thousand, and a double above 2^53 has been rounded.
std::optional<uint128> parse_whole_decimal(std::string_view digits) {
  const std::size_t point = digits.find('.');
  if (point == std::string_view::npos || (digits.substr(point) != ".0" && digits.substr(point) != ".00")) {
    return std::nullopt;
  }
  const std::optional<uint128> value = parse_unsigned(digits.substr(0, point));
  return value && *value < uint128{1} << 53 ? value : std::nullopt;
}

std::string why_no_integer(std::string_view digits) {
  if (consists_of(digits, decimal_digits)) {
    return "is out of range: keys have at most 128 bits";
  }
  if (digits.empty() || decimal_digits.find(digits.front()) == std::string_view::npos) {
    return "is not an integer";
  }
  if (consists_of(digits, "0123456789.,eE+-") && digits.find_first_of("eE") != std::string_view::npos) {
    return "is in scientific notation, so digits may be lost; export the column as text";
  }
  if (consists_of(digits, "0123456789.,;'_ \t\xC2\xA0\xE2\x80\xAF\x89\x99")) {
    return "is ambiguous (digit grouping, a fraction or several columns); write one key per line in plain "
           "digits, or pass --column";
  }
  return "is not an integer";
}

}  // namespace

std::string_view bare_number(std::string_view field) {
  const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
  for (std::size_t before = 0;
       before != field.size() && !field.empty() && !(is_digit(field.front()) && is_digit(field.back()));) {
    before = field.size();
    field = trim(field);
    for (const std::string_view space : invisible_spaces) {
      remove_leading(field, space);
      field.remove_suffix(field.ends_with(space) ? space.size() : 0);
    }
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"') {
      field = field.substr(1, field.size() - 2);
    }
  }
  return field;
}

std::variant<integer_field, std::string> parse_integer_field(std::string_view number, unsigned key_bits) {
  std::string_view digits = number;
  const bool negative = remove_leading(digits, "-") || remove_leading(digits, minus_sign);
  if (!negative) {
    remove_leading(digits, "+");
  }
  std::optional<uint128> magnitude = parse_unsigned(digits);
  if (!magnitude) {
    magnitude = parse_whole_decimal(digits);
  }
  if (!magnitude) {
    return quote(number) + " " + why_no_integer(digits);
  }
  if (*magnitude > (negative ? uint128{1} << (key_bits - 1) : wide_mask(key_bits))) {
    return fmt::format("{} is out of range for keys of {} bits (--key-bits)", quote(number), key_bits);
  }
  return integer_field{(negative ? -*magnitude : *magnitude) & wide_mask(key_bits),
                       negative && *magnitude != 0};
}

bool looks_like_heading(std::string_view number) {
  if (number.starts_with('#')) {
    return true;
  }
  // A word is a run between spaces that starts with a letter, of any script.
  for (std::size_t at = 0; at < number.size(); ++at) {
    const auto byte = static_cast<unsigned char>(number[at]);
    const bool ascii_letter = (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
    const bool other_letter = byte >= 0xC3 && byte != 0xE2 && byte != 0xEF;
    const bool starts_word = at == 0 || std::string_view(" ([<_").find(number[at - 1]) != std::string::npos;
    if ((ascii_letter || other_letter) && starts_word) {
      return true;
    }
  }
  return false;
}

}  // namespace hashflood::detail
