#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/keys.hpp>

namespace hashflood {

/// The constants of a catalogue hash. Unset ones take the hash's defaults.
struct hash_parameters {
  std::optional<std::uint64_t> buckets{};  ///< Unset: the whole hash value.
  std::optional<std::uint64_t> multiplier{};
  std::optional<unsigned> word_bits{};
  std::optional<std::uint64_t> start{};    ///< A start value or seed.
  std::optional<std::uint64_t> modulus{};  ///< A prime, for `polynomial`.
  std::optional<std::string> key{};        ///< The 16 bytes of a SipHash key.
  std::optional<key_kind> keys{};          ///< For a hash that takes both kinds.
};

/// A hash function with all its constants chosen. It works on batches, so no key pays for a virtual call.
class fixed_hash {
 public:
  virtual ~fixed_hash() = default;

  virtual std::string_view name() const = 0;
  virtual key_kind kind() const = 0;
  /// The width of the integers that it takes by default.
  virtual unsigned key_bits() const = 0;
  /// The width of its whole value.
  virtual unsigned value_bits() const { return 64; }
  /// The parameters in force, defaults filled in.
  virtual const hash_parameters& parameters() const = 0;

  /// Writes each key's bucket, or without `buckets` its whole value. Throws for keys of the other kind.
  virtual void evaluate(std::span<const uint128> keys, std::span<std::uint64_t> values) const = 0;
  virtual void evaluate(std::span<const std::string> keys, std::span<std::uint64_t> values) const = 0;
};

/// Throws `input_error` for an unknown name, and for parameters that are missing, out of range or unused.
std::unique_ptr<fixed_hash> make_hash(std::string_view name, const hash_parameters& parameters = {});

inline std::vector<std::uint64_t> hash_all(const fixed_hash& hash, const key_list& keys) {
  std::vector<std::uint64_t> values(key_count(keys));
  std::visit([&](const auto& list) { hash.evaluate(list, values); }, keys);
  return values;
}

}  // namespace hashflood
