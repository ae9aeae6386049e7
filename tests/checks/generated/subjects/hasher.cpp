#include "hasher.hpp"

#include <algorithm>
#include <array>
#include <bit>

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
