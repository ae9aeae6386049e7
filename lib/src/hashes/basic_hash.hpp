#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include <hashflood/detail/hashes/structure.hpp>

namespace hashflood::detail {

struct hash_description {
  std::string_view name;
  hash_parameters parameters;
  unsigned value_bits = 64;
  hash_structure structure{};
  unsigned key_bits = 64;
  /// The function gives the bucket itself. Otherwise that is its value modulo the number of buckets.
  bool gives_bucket = false;
};

/// All of a catalogue hash but its function. A subclass computes the kind of key that the parameters name.
class basic_hash : public structured_hash {
 public:
  explicit basic_hash(hash_description description) : description_(std::move(description)) {}

  std::string_view name() const final { return description_.name; }
  key_kind kind() const final { return *description_.parameters.keys; }
  unsigned key_bits() const final { return description_.key_bits; }
  unsigned value_bits() const final { return description_.value_bits; }
  const hash_parameters& parameters() const final { return description_.parameters; }
  hash_structure structure() const final { return description_.structure; }

  void evaluate(std::span<const uint128> keys, std::span<std::uint64_t> values) const final;
  void evaluate(std::span<const std::string> keys, std::span<std::uint64_t> values) const final;

 private:
  virtual void compute_integers(std::span<const uint128> /*keys*/,
                                std::span<std::uint64_t> /*values*/) const {}
  virtual void compute_strings(std::span<const std::string> /*keys*/,
                               std::span<std::uint64_t> /*values*/) const {}

  void require(key_kind given, std::size_t keys, std::size_t values) const;
  void reduce(std::span<std::uint64_t> values) const;

  hash_description description_;
};

template <class Key, std::regular_invocable<const Key&> Function>
class function_hash : public basic_hash {
 public:
  function_hash(hash_description description, Function function)
      : basic_hash(std::move(description)), function_(std::move(function)) {}

 private:
  void compute_integers(std::span<const uint128> keys, std::span<std::uint64_t> values) const final {
    compute(keys, values);
  }
  void compute_strings(std::span<const std::string> keys, std::span<std::uint64_t> values) const final {
    compute(keys, values);
  }

  template <class Given>
  void compute(std::span<const Given> keys, std::span<std::uint64_t> values) const {
    if constexpr (std::same_as<Given, Key>) {
      const Function function = function_;  // A copy cannot overlap `values`, so it stays in registers.
      for (std::size_t i = 0; i < keys.size(); ++i) {
        values[i] = function(keys[i]);
      }
    }
  }

  Function function_;
};

template <class Key, std::regular_invocable<const Key&> Function>
std::unique_ptr<fixed_hash> hash_from(hash_description description, Function function) {
  return std::make_unique<function_hash<Key, Function>>(std::move(description), std::move(function));
}

/// Fills in the default, and refuses a value of more than `bits` bits.
std::uint64_t settle(std::optional<std::uint64_t>& parameter, std::string_view flag, std::uint64_t fallback,
                     unsigned bits);

/// Fills in the default, and refuses a width outside `least` to 64.
unsigned settle_word_bits(hash_parameters& parameters, unsigned fallback, unsigned least = 1);

/// The bits of state that decide the bucket. Carries only move up, so a power of two reads just the low ones.
inline unsigned deciding_bits(const hash_parameters& parameters, unsigned bits) {
  const bool masks = parameters.buckets && std::has_single_bit(*parameters.buckets);
  return masks ? std::min(bits, static_cast<unsigned>(std::countr_zero(*parameters.buckets))) : bits;
}

/// Avoids the slow 128-bit division for keys of one word.
inline std::uint64_t remainder_of(uint128 key, std::uint64_t modulus) {
  return high_half(key) == 0 ? low_half(key) % modulus : low_half(key % modulus);
}

}  // namespace hashflood::detail
