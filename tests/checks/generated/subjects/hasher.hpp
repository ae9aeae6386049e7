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

 private:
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
