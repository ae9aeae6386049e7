#include "hashes/basic_hash.hpp"

#include <bit>

#include <fmt/format.h>

#include <hashflood/error.hpp>

namespace hashflood::detail {

void basic_hash::evaluate(std::span<const uint128> keys, std::span<std::uint64_t> values) const {
  require(key_kind::integer, keys.size(), values.size());
  compute_integers(keys, values);
  reduce(values.first(keys.size()));
}

void basic_hash::evaluate(std::span<const std::string> keys, std::span<std::uint64_t> values) const {
  require(key_kind::string, keys.size(), values.size());
  compute_strings(keys, values);
  reduce(values.first(keys.size()));
}

void basic_hash::require(key_kind given, std::size_t keys, std::size_t values) const {
  if (given != kind()) {
    throw input_error(
        fmt::format("{} takes {} keys here", name(), kind() == key_kind::integer ? "integer" : "string"));
  }
  if (values < keys) {
    throw input_error(fmt::format("there is room for {} hash values, but there are {} keys", values, keys));
  }
}

void basic_hash::reduce(std::span<std::uint64_t> values) const {
  if (description_.gives_bucket || !parameters().buckets) {
    return;
  }
  const std::uint64_t buckets = *parameters().buckets;
  const bool masks = std::has_single_bit(buckets);
  for (std::uint64_t& value : values) {
    value = masks ? value & (buckets - 1) : value % buckets;
  }
}

std::uint64_t settle(std::optional<std::uint64_t>& parameter, std::string_view flag, std::uint64_t fallback,
                     unsigned bits) {
  if (parameter > low_mask(bits)) {
    throw input_error(fmt::format("{} {} does not fit in the hash's {} bits", flag, *parameter, bits));
  }
  parameter = parameter.value_or(fallback & low_mask(bits));
  return *parameter;
}

unsigned settle_word_bits(hash_parameters& parameters, unsigned fallback, unsigned least) {
  const unsigned bits = parameters.word_bits.value_or(fallback);
  if (bits < least || bits > 64) {
    throw input_error(fmt::format("--word-bits must be from {} to 64, not {}", least, bits));
  }
  parameters.word_bits = bits;
  return bits;
}

}  // namespace hashflood::detail
