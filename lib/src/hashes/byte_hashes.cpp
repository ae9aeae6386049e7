// String hashes that take a byte at a time. Bytes are unsigned.
#include <fmt/format.h>

#include <hashflood/error.hpp>

#include "hashes/lane_hash.hpp"
#include "hashes/makers.hpp"

namespace hashflood::detail {
namespace {

constexpr std::uint64_t fnv_prime_32 = 0x01000193;
constexpr std::uint64_t fnv_basis_32 = 0x811C9DC5;
constexpr std::uint64_t fnv_prime_64 = 0x100000001B3;
constexpr std::uint64_t fnv_basis_64 = 0xCBF29CE484222325;

std::unique_ptr<fixed_hash> make_word_polynomial(std::string_view name, hash_parameters parameters,
                                                 std::uint64_t multiplier, std::uint64_t default_start,
                                                 unsigned bits) {
  const std::uint64_t start = settle(parameters.start, "--start", default_start, bits);
  const polynomial_form form{multiplier, uint128{1} << deciding_bits(parameters, bits), start};
  return lane_hash_from({name, std::move(parameters), bits, form},
                        word_polynomial{{multiplier, start, low_mask(bits)}});
}

std::unique_ptr<fixed_hash> make_prime_polynomial(std::string_view name, hash_parameters parameters) {
  const std::uint64_t prime = *parameters.modulus;
  if (parameters.word_bits) {
    throw input_error(fmt::format("{} takes --word-bits or --modulus, not both", name));
  }
  if (!is_prime(prime)) {
    throw input_error(fmt::format("--modulus {} is not prime; for a power of two, give --word-bits", prime));
  }
  const std::uint64_t multiplier = settle(parameters.multiplier, "--multiplier", 31, 64) % prime;
  const std::uint64_t start = settle(parameters.start, "--start", 0, 64) % prime;
  return lane_hash_from(
      {name, std::move(parameters), bit_length(prime - 1), polynomial_form{multiplier, prime, start}},
      modular_polynomial{{multiplier, start, low_mask(64)}, prime});
}

std::unique_ptr<fixed_hash> make_fnv1a(std::string_view name, hash_parameters parameters, std::uint64_t prime,
                                       std::uint64_t offset_basis, unsigned bits) {
  const std::uint64_t start = settle(parameters.start, "--start", offset_basis, bits);
  const fnv_form form{prime, deciding_bits(parameters, bits), start};
  return lane_hash_from({name, std::move(parameters), bits, form}, fnv1a{{prime, start, low_mask(bits)}});
}

std::unique_ptr<fixed_hash> make_fnv1(std::string_view name, hash_parameters parameters, std::uint64_t prime,
                                      std::uint64_t offset_basis, unsigned bits) {
  const std::uint64_t start = settle(parameters.start, "--start", offset_basis, bits);
  const fnv_form form{prime, deciding_bits(parameters, bits), start * prime, true};
  return lane_hash_from({name, std::move(parameters), bits, form}, fnv1{{prime, start, low_mask(bits)}});
}

std::unique_ptr<fixed_hash> make_crc(std::string_view name, hash_parameters parameters,
                                     std::uint32_t generator) {
  const auto start = static_cast<std::uint32_t>(settle(parameters.start, "--start", 0, 32));
  return lane_hash_from({name, std::move(parameters), 32, crc_form{generator, start}},
                        reflected_crc(generator, start));
}

}  // namespace

std::unique_ptr<fixed_hash> make_djb33(std::string_view name, hash_parameters parameters) {
  const unsigned bits = settle_word_bits(parameters, 32);
  return make_word_polynomial(name, std::move(parameters), 33, 5381, bits);
}

std::unique_ptr<fixed_hash> make_djb33_xor(std::string_view name, hash_parameters parameters) {
  return make_fnv1(name, std::move(parameters), 33, 5381, 32);
}

std::unique_ptr<fixed_hash> make_sdbm(std::string_view name, hash_parameters parameters) {
  return make_word_polynomial(name, std::move(parameters), 65599, 0, 32);
}

std::unique_ptr<fixed_hash> make_tcl_string(std::string_view name, hash_parameters parameters) {
  return make_word_polynomial(name, std::move(parameters), 9, 0, 32);
}

std::unique_ptr<fixed_hash> make_polynomial(std::string_view name, hash_parameters parameters) {
  if (parameters.modulus) {
    return make_prime_polynomial(name, std::move(parameters));
  }
  const unsigned bits = settle_word_bits(parameters, parameters.multiplier > low_mask(32) ? 64 : 32);
  const std::uint64_t multiplier = settle(parameters.multiplier, "--multiplier", 31, bits);
  return make_word_polynomial(name, std::move(parameters), multiplier, 0, bits);
}

std::unique_ptr<fixed_hash> make_fnv1a_32(std::string_view name, hash_parameters parameters) {
  return make_fnv1a(name, std::move(parameters), fnv_prime_32, fnv_basis_32, 32);
}

std::unique_ptr<fixed_hash> make_fnv1a_64(std::string_view name, hash_parameters parameters) {
  return make_fnv1a(name, std::move(parameters), fnv_prime_64, fnv_basis_64, 64);
}

std::unique_ptr<fixed_hash> make_fnv1_32(std::string_view name, hash_parameters parameters) {
  return make_fnv1(name, std::move(parameters), fnv_prime_32, fnv_basis_32, 32);
}

std::unique_ptr<fixed_hash> make_fnv1_64(std::string_view name, hash_parameters parameters) {
  return make_fnv1(name, std::move(parameters), fnv_prime_64, fnv_basis_64, 64);
}

std::unique_ptr<fixed_hash> make_one_at_a_time(std::string_view name, hash_parameters parameters) {
  const auto start = static_cast<std::uint32_t>(settle(parameters.start, "--start", 0, 32));
  return lane_hash_from({name, std::move(parameters), 32, one_at_a_time_form{start}}, one_at_a_time{start});
}

std::unique_ptr<fixed_hash> make_crc32(std::string_view name, hash_parameters parameters) {
  return make_crc(name, std::move(parameters), crc32_generator);
}

std::unique_ptr<fixed_hash> make_crc32c(std::string_view name, hash_parameters parameters) {
  return make_crc(name, std::move(parameters), crc32c_generator);
}

}  // namespace hashflood::detail
