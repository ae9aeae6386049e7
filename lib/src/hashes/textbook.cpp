// Division, multiplication and a·x mod m. Each reads a string as a number in radix 128.
#include <numeric>

#include <hashflood/detail/hashes/word_hashes.hpp>
#include <hashflood/detail/modular.hpp>

#include "hashes/basic_hash.hpp"
#include "hashes/makers.hpp"

namespace hashflood::detail {
namespace {

constexpr std::uint64_t string_radix = 128;

/// The number that a string spells, modulo 2^64.
std::uint64_t radix_word(std::string_view key) {
  return hash_bytes(word_polynomial{{string_radix, 0, low_mask(64)}}, key);
}

std::uint64_t radix_remainder(std::string_view key, std::uint64_t modulus) {
  return hash_bytes(modular_polynomial{{string_radix, 0, low_mask(64)}, modulus}, key);
}

std::unique_ptr<fixed_hash> make_residue_hash(std::string_view name, const hash_parameters& parameters,
                                              std::uint64_t a) {
  const unsigned bits = parameters.word_bits.value_or(64);
  const std::uint64_t m = *parameters.buckets;
  hash_description description{name, parameters, 64, residue_form{.multiplier = a}, bits, true};
  if (parameters.keys == key_kind::string) {
    description.structure = polynomial_form{string_radix, m / std::gcd(a, m)};
    return hash_from<std::string>(
        description, [a, m](std::string_view key) { return multiply_mod(a, radix_remainder(key, m), m); });
  }
  if (a == 1) {
    return hash_from<uint128>(description, [m](uint128 key) { return remainder_of(key, m); });
  }
  return hash_from<uint128>(description, [a = a % m, m](uint128 key) {
    return remainder_of(uint128{a} * (high_half(key) == 0 ? low_half(key) : low_half(key % m)), m);
  });
}

/// A prime near 2^32 divided by the golden ratio. Being coprime to m, it collides only keys that collide
/// under every multiplier, so leaving the multiplier out attacks a secret one.
std::uint64_t default_linear_multiplier(std::uint64_t buckets) {
  std::uint64_t prime = 2654435761;
  while (buckets % prime == 0) {
    prime = prime_at_least(prime + 1);
  }
  return prime;
}

/// Knuth's A = (√5 − 1)/2, cut to the word.
std::uint64_t golden_multiplier(unsigned bits) { return golden_ratio_64 >> (64 - bits); }

std::unique_ptr<fixed_hash> make_fraction_hash(std::string_view name, const hash_parameters& parameters,
                                               std::uint64_t multiplier) {
  const unsigned bits = *parameters.word_bits;
  const unsigned spare = 64 - bits;
  const std::uint64_t s = multiplier << spare;
  const auto scale = [s, spare, m = parameters.buckets.value_or(0)](std::uint64_t key) {
    return m == 0 ? key * s >> spare : high_half(uint128{key * s} * m);
  };
  hash_description description{name, parameters, bits, fraction_form{s, bits}, bits, true};
  if (parameters.keys == key_kind::string) {
    description.structure = polynomial_form{string_radix, uint128{1} << (64 - std::countr_zero(s))};
    return hash_from<std::string>(description,
                                  [scale](std::string_view key) { return scale(radix_word(key)); });
  }
  return hash_from<uint128>(description, [scale](uint128 key) { return scale(low_half(key)); });
}

}  // namespace

std::unique_ptr<fixed_hash> make_division(std::string_view name, hash_parameters parameters) {
  settle_word_bits(parameters, 64);
  return make_residue_hash(name, parameters, 1);
}

std::unique_ptr<fixed_hash> make_linear(std::string_view name, hash_parameters parameters) {
  settle_word_bits(parameters, 64);
  const std::uint64_t a =
      settle(parameters.multiplier, "--multiplier", default_linear_multiplier(*parameters.buckets), 64);
  return make_residue_hash(name, parameters, a);
}

std::unique_ptr<fixed_hash> make_multiplication(std::string_view name, hash_parameters parameters) {
  const unsigned bits = settle_word_bits(parameters, 64);
  const std::uint64_t multiplier =
      settle(parameters.multiplier, "--multiplier", golden_multiplier(bits), bits);
  return make_fraction_hash(name, parameters, multiplier);
}

std::unique_ptr<fixed_hash> make_fibonacci(std::string_view name, hash_parameters parameters) {
  const unsigned bits = settle_word_bits(parameters, 64);
  return make_fraction_hash(name, parameters, golden_multiplier(bits));
}

std::unique_ptr<fixed_hash> make_radix128(std::string_view name, hash_parameters parameters) {
  if (parameters.buckets) {
    return make_residue_hash(name, parameters, 1);
  }
  return hash_from<std::string>(
      {name, std::move(parameters), 64, polynomial_form{string_radix, uint128{1} << 64}},
      [](std::string_view key) { return radix_word(key); });
}

}  // namespace hashflood::detail
