#include "check/program/hash_command.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

/// Runtimes print hashes signed, and some print more than 64 bits.
std::uint64_t parse_hash_value(std::string_view line) {
  const bool negative = line.starts_with('-');
  const std::optional<uint128> magnitude = parse_unsigned(line.substr(negative ? 1 : 0));
  if (!magnitude) {
    throw measurement_error("the hash command printed " + quote(line) + ", which is no decimal or 0x number");
  }
  return low_half(negative ? -*magnitude : *magnitude);
}

}  // namespace

std::vector<std::uint64_t> hashes_printed_by(const child_result& run, std::size_t keys) {
  if (!run.succeeded()) {
    throw measurement_error("the hash command " + run.failure());
  }
  std::vector<std::uint64_t> values;
  for (std::string_view rest = run.output; !rest.empty();) {
    const std::size_t end = std::min(rest.find('\n'), rest.size());
    if (const std::string_view line = trim(rest.substr(0, end)); !line.empty()) {
      values.push_back(parse_hash_value(line));
    }
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  if (values.size() != keys) {
    throw measurement_error(fmt::format("the hash command printed {} for {}", counted(values.size(), "value"),
                                        counted(keys, "key")));
  }
  // A signed 32-bit hash is 32 bits wide, whatever its sign fills the rest with.
  const auto fits = [](std::uint64_t value) { return value + (std::uint64_t{1} << 31) <= low_mask(32); };
  if (std::all_of(values.begin(), values.end(), fits)) {
    std::transform(values.begin(), values.end(), values.begin(),
                   [](std::uint64_t value) { return value & low_mask(32); });
  }
  return values;
}

}  // namespace hashflood::detail::checking
