#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/oracle.hpp>

// Finds the structure of a hash that can only be called, and turns it into colliding keys.
namespace hashflood::detail {

/// Makes an instance of the hash, with a fresh seed if it draws one. For a command, every call is a fresh
/// instance already: return the same function each time.
using hash_factory = std::function<batch_hash()>;

/// What the hash values of crafted keys have in common.
enum class agreement { whole_value, low_bits, top_bits, low_and_top_bits };

struct weakness {
  /// ignored-bytes, ignored-padding, ignored-bits, polynomial, gf2-linear, multiplicative, modular,
  /// equivalent-blocks, small-state, seed-after-hash, bucket-search, or the name of a blind attack.
  std::string name;
  std::string description;  ///< What was found, in plain words, as a clause: "the hash is …".
  /// Up to `count` distinct keys within the rules, confirmed by the hash. The first n of them collide too.
  key_list keys;
  agreement shared = agreement::whole_value;
  /// Whether the keys also collided in a fresh instance. If not, only someone who can query the victim's own
  /// instance could craft them.
  bool survives_reseeding = false;
};

struct discovery {
  /// The best first: those that survive reseeding, then whole values, then more keys. It stops looking at one
  /// that has all three. Empty for a sound hash with a secret seed.
  std::vector<weakness> weaknesses;
  bool seeded = false;       ///< Two instances gave different values.
  unsigned value_bits = 64;  ///< The width of the values seen.
  std::uint64_t queries = 0;
  std::uint64_t calls = 0;
};

/// Algebraic structure shows within about 15 calls and 10,000 queries. Failing that it spends 2^18 queries or
/// twice that on a birthday search, and more only on a hash whose collisions outlive its seed.
discovery discover(const hash_factory& fresh_instance, const oracle_request& request);

}  // namespace hashflood::detail
