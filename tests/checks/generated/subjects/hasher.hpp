#pragma once

#include <cstdint>
#include <string>

#include "design.hpp"

namespace hashflood::test::generated {

/// The hash function of one instance of a design.
class hasher {
 public:
  hasher(const design& plan, std::uint64_t secret) : plan_(plan), secret_(secret) {}

  std::uint64_t operator()(std::uint64_t key) const;
  std::uint64_t operator()(const std::string& key) const;

  /// What the lossy hashes keep or use.
  unsigned kept_bits() const { return plan_.keys == key_type::number_32 ? 16 : 32 + plan_.constant % 16; }
  std::size_t kept_bytes() const { return 16 + plan_.constant % 48; }
  std::uint64_t small_multiplier() const { return 3 + 2 * (plan_.constant % 40); }

  std::uint64_t field_multiplier() const { return 2 + plan_.constant % 1000; }
  std::uint64_t product_constant() const;
  /// The state of a public combiner after one more field.
  static std::uint64_t shifted_in(std::uint64_t state, std::uint64_t field) {
    return state ^ (field + 0x9E3779B9 + (state << 6) + (state >> 2));
  }
  static constexpr std::uint32_t fnv_prime = 0x01000193;

 private:
  std::uint64_t small_hash_of(std::uint64_t hash) const { return hash >> (51 + plan_.constant % 2); }
  std::uint64_t products(std::string_view key, std::uint64_t constant) const;
  std::uint64_t hash_bytes(std::string_view key) const;
  std::uint64_t inner_seed() const;
  std::uint64_t with_late_seed(std::uint64_t hash) const;

  design plan_;
  std::uint64_t secret_;
};

inline char lower_case(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}

}  // namespace hashflood::test::generated
