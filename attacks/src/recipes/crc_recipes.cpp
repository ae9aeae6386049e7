// A CRC is linear over GF(2), so keys that differ by a multiple of its generator collide from any start
// value, and behind any finaliser.
#include <algorithm>
#include <array>

#include <hashflood/detail/check/recipes.hpp>
#include <hashflood/detail/hashes/word_hashes.hpp>

#include "strings/constructions.hpp"

namespace hashflood::detail {
namespace {

struct published_crc {
  const char* name;
  unsigned bits;
  std::uint64_t generator;  ///< Without its leading term, in the order in which the register holds it.
  bool reflected = true;

  std::uint64_t operator()(std::string_view key) const {
    std::uint64_t state = 0;
    for (const char byte : key) {
      state ^= std::uint64_t{static_cast<unsigned char>(byte)} << (reflected ? 0 : bits - 8);
      for (int bit = 0; bit < 8; ++bit) {
        const std::uint64_t carry = state >> (reflected ? 0 : bits - 1) & 1;
        state = ((reflected ? state >> 1 : state << 1) ^ carry * generator) & low_mask(bits);
      }
    }
    return state;
  }
};

constexpr std::array common_crcs{published_crc{"CRC-32", 32, crc32_generator},
                                 published_crc{"CRC-32C", 32, crc32c_generator}};

constexpr std::array rarer_crcs{published_crc{"CRC-32K", 32, 0xEB31D82E},
                                published_crc{"CRC-32/BZIP2", 32, 0x04C11DB7, false},
                                published_crc{"CRC-64/XZ", 64, 0xC96C5795D7870F42},
                                published_crc{"CRC-64/ECMA-182", 64, 0x42F0E1EBA9EA3693, false},
                                published_crc{"CRC-64/ISO", 64, 0xD800000000000000},
                                published_crc{"CRC-64/REDIS", 64, 0x95AC9329AC4BC9B5},
                                published_crc{"CRC-64/NVME", 64, 0x9A6C9329AC4BC9B5}};

/// Carry-less multiples of the generator, as a reflected CRC reads a little-endian integer.
key_recipe generator_multiples(const published_crc& crc, unsigned key_bits) {
  return {crc.name, [=](std::size_t count) {
            const uint128 whole = uint128{crc.generator} << 1 | 1;
            integer_keys keys;
            for (std::uint64_t i = 1; i <= count && bit_length(i) + crc.bits <= key_bits; ++i) {
              uint128 product = 0;
              for (unsigned bit = 0; bit < bit_length(i); ++bit) {
                product ^= (i >> bit & 1) != 0 ? whole << bit : 0;
              }
              keys.push_back(product);
            }
            return keys;
          }};
}

/// The hash sees each byte of a key as a unit of `unit_bytes` bytes.
key_recipe string_kernel(const published_crc& crc, const key_rules& rules, experiment_seed seed,
                         std::size_t unit_bytes = 1) {
  const affine_hash hash = [crc, unit_bytes](const string_keys& keys) {
    std::vector<std::uint64_t> values(keys.size());
    std::transform(keys.begin(), keys.end(), values.begin(), [&](const std::string& key) {
      std::string units(unit_bytes * key.size(), '\0');
      for (std::size_t at = 0; at < key.size(); ++at) {
        units[unit_bytes * at] = key[at];
      }
      return crc(units);
    });
    return values;
  };
  return {crc.name, [=](std::size_t count) {
            string_goal goal(rules, count, seed);
            return kernel_toggles(hash, crc.bits, goal).take(count);
          }};
}

}  // namespace

key_recipes crc_recipes(const key_schema& schema, experiment_seed seed) {
  key_recipes recipes;
  const bool strings = schema.form == key_form::string;
  // For strings, the common ones are attacks of their own.
  for (const published_crc& crc : common_crcs) {
    if (!strings) {
      recipes.push_back(generator_multiples(crc, schema.bits));
    }
  }
  for (const published_crc& crc : rarer_crcs) {
    if (strings || crc.reflected) {
      recipes.push_back(strings ? string_kernel(crc, schema.rules, seed)
                                : generator_multiples(crc, schema.bits));
    }
  }
  return recipes;
}

key_recipes wide_crc_recipes(const key_schema& schema, experiment_seed seed) {
  // ASCII is the same in every encoding.
  key_rules rules = schema.rules;
  rules.alphabet = key_classes(schema).front().alphabet;
  key_recipes recipes;
  for (const published_crc& crc : common_crcs) {
    for (const std::size_t unit_bytes : {2U, 4U}) {
      recipes.push_back(string_kernel(crc, rules, seed, unit_bytes));
      recipes.back().label += unit_bytes == 2 ? " of UTF-16" : " of UTF-32";
    }
  }
  return recipes;
}

}  // namespace hashflood::detail
