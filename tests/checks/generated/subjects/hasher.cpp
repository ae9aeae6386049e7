#include "hasher.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include <hashflood/detail/siphash.hpp>

#include "checks/check/zoo/fixed_hashes.hpp"

namespace hashflood::test::generated {
namespace {

using detail::splitmix_finalizer;

/// Universal, and then spread over all 64 bits by a bijection.
std::uint64_t hash_modulo_prime(std::string_view key, std::uint64_t seed) {
  return splitmix_finalizer(polynomial_modulo_prime(key, seed) + splitmix_finalizer(seed));
}

}  // namespace

// The check has to find these in the program, among all its other constants.
std::uint64_t hasher::product_constant() const {
  static constexpr std::array<std::uint64_t, 8> constants{
      0x5D8A31C6F29B47E3, 0xC47E92B5086DA3F1, 0x39B6E1D47A5C82CF, 0xE2951F8C63D7B40B,
      0x8B4CD7293EA1F659, 0x17F3A86ED0459CB7, 0xA6D20B79C5E83F14, 0x72CF584B9D16E0A5};
  return constants.at(plan_.constant % constants.size());
}

std::uint64_t hasher::products(std::string_view key, std::uint64_t constant) const {
  std::uint64_t state = secret_;
  for (std::size_t at = 0; at < key.size(); at += 16) {
    std::array<std::uint64_t, 2> words{};
    std::memcpy(words.data(), &key[at], std::min<std::size_t>(16, key.size() - at));
    const uint128 product = uint128{words[0] ^ constant} * (words[1] ^ state);
    state = detail::low_half(product) ^ detail::high_half(product);
  }
  return keyed_number(state + key.size(), secret_);
}

std::uint64_t hasher::inner_seed() const {
  return plan_.seed >= seeding::as_start_value ? secret_ : plan_.constant;
}

std::uint64_t hasher::with_late_seed(std::uint64_t hash) const {
  if (plan_.seed != seeding::after_hashing) {
    return hash;
  }
  return plan_.slot == slot_rule::prime ? hash + secret_ : hash ^ secret_;
}

std::uint64_t hasher::operator()(std::uint64_t key) const {
  const unsigned half = plan_.keys == key_type::number_32 ? 16 : 32;
  switch (plan_.hash) {
    case hash_kind::identity:
      return with_late_seed(key);
    case hash_kind::multiplier:
      return with_late_seed(key * (plan_.constant | 1));
    case hash_kind::mixer:
      key = (key ^ key >> 29) * (plan_.constant | 1);
      key = (key ^ key >> 31) * (splitmix_finalizer(plan_.constant) | 1);
      return with_late_seed(key ^ key >> 32);
    case hash_kind::small_hash:
      return small_hash_of(keyed_number(key, plan_.constant));
    case hash_kind::combined_fields:
      return keyed_number((key >> 32) * field_multiplier() + (key & detail::low_mask(32)), secret_);
    case hash_kind::shifted_fields:
      return keyed_number(shifted_in(shifted_in(0, key >> 32), key & detail::low_mask(32)), secret_);
    case hash_kind::xored_fields:
      return keyed_number(key >> 32, secret_) ^ keyed_number(key & detail::low_mask(32), secret_);
    case hash_kind::folded_halves:
      return keyed_number((key ^ key >> half) & detail::low_mask(half), secret_);
    case hash_kind::dropped_bits:
      return keyed_number(key & detail::low_mask(kept_bits()), secret_);
    case hash_kind::prime_polynomial: {
      const auto bytes = std::bit_cast<std::array<char, 8>>(key);
      return hash_modulo_prime({bytes.data(), bytes.size()}, secret_);
    }
    default:
      return with_late_seed(keyed_number(key, inner_seed()));
  }
}

std::uint64_t hasher::operator()(const std::string& key) const {
  if (plan_.keys != key_type::case_blind_string) {
    return hash_bytes(key);
  }
  std::string lowered = key;
  std::transform(key.begin(), key.end(), lowered.begin(), lower_case);
  return hash_bytes(lowered);
}

std::uint64_t hasher::hash_bytes(std::string_view key) const {
  const std::uint64_t odd = splitmix_finalizer(plan_.constant) | 1;
  switch (plan_.hash) {
    case hash_kind::word_polynomial:
      return with_late_seed(polynomial(key, odd, inner_seed()) * odd);
    case hash_kind::xor_multiply:
      return with_late_seed(fnv1a(key, inner_seed(), odd));
    case hash_kind::crc:
      return with_late_seed(reflected_crc(key, odd | std::uint64_t{1} << 63, inner_seed()));
    case hash_kind::fnv:
      return fnv1a(key, static_cast<std::uint32_t>(plan_.constant), fnv_prime);
    case hash_kind::small_hash:
      return small_hash_of(keyed(key, plan_.constant));
    case hash_kind::joined_fields:
      return keyed(key.substr(key.find(':') + 1), secret_);
    case hash_kind::zero_product:
      return products(key, product_constant());
    case hash_kind::secret_product:
      return products(key, splitmix_finalizer(secret_));
    case hash_kind::small_polynomial:
      return keyed_number(polynomial(key, small_multiplier(), 0) + key.size(), secret_);
    case hash_kind::skipped_bytes:
      return keyed(key.substr(0, kept_bytes()), secret_);
    case hash_kind::prime_polynomial:
      return hash_modulo_prime(key, secret_);
    default:
      return with_late_seed(keyed(key, inner_seed()));
  }
}

}  // namespace hashflood::test::generated
