#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <vector>

#include <hashflood/detail/discovery.hpp>

#include "strings/constructions.hpp"

// Each probe guesses at one kind of structure from a few values, crafts keys on that guess and submits them.
// Only the hash's own answer on those keys makes a finding, so a wrong guess costs queries but claims
// nothing.
namespace hashflood::detail {

/// Ends a probe that would pass the budget.
struct oracle_budget_spent : std::exception {};

/// The bits of a hash value that keys are meant to share.
struct shared_mask {
  agreement shared = agreement::whole_value;
  std::uint64_t bits = ~std::uint64_t{0};
};

class investigation {
 public:
  /// Takes a first look at two instances.
  investigation(const hash_factory& fresh_instance, const oracle_request& request);

  const oracle_request& request() const { return request_; }
  const discovery& result() const { return result_; }
  unsigned value_bits() const { return result_.value_bits; }
  unsigned key_bits() const { return request_.rules.key_bits.value_or(64); }
  /// How many keys a probe should craft: enough to be sure, even when few are asked for.
  std::size_t count() const { return std::max<std::size_t>(request_.count, 32); }
  /// Whether two instances differ only by a constant, XORed or added.
  bool seed_comes_last() const { return seed_comes_last_; }
  oracle_budget budget_left() const;

  replay_source& random() { return random_; }
  uint128 random_integer(unsigned bits);
  string_goal goal() { return {request_.rules, count(), experiment_seed{random_.next()}}; }

  /// The values of one call.
  std::vector<std::uint64_t> ask(const key_list& keys);
  /// As a number, with its sign if the hash extends one.
  __int128_t number(std::uint64_t value) const;

  /// The largest group of the keys that share these bits, if it is beyond chance; else none.
  key_list colliding(const key_list& keys, shared_mask mask = {});
  /// Whether a sample of the keys collides in a fresh instance.
  bool survive(const key_list& keys, shared_mask mask = {});
  /// Records a weakness if the hash confirms the keys, and gives whether it did.
  bool submit(std::string name, std::string description, const key_list& keys, shared_mask mask = {});

  /// Whether there is a finding that no other could better.
  bool is_settled() const;

  shared_mask low_bits(unsigned bits) const;
  shared_mask top_bits(unsigned bits) const;
  shared_mask both_ends(unsigned bits) const;

 private:
  std::vector<std::uint64_t> ask(const batch_hash& instance, const key_list& keys);
  key_list group_of(const key_list& keys, const std::vector<std::uint64_t>& values, shared_mask mask) const;
  void take_first_look();

  const hash_factory& fresh_instance_;
  oracle_request request_;
  batch_hash instance_;
  replay_source random_;
  discovery result_;
  bool sign_extended_ = false;
  bool seed_comes_last_ = false;
};

/// Pairs of positions that hold equal values.
std::vector<std::pair<std::size_t, std::size_t>> equal_pairs(const std::vector<std::uint64_t>& values,
                                                             std::size_t most);

/// For values in fours with h₀ + h₁ ≡ h₂ + h₃ under a hash that is affine modulo M: that M, or 0 if there is
/// none.
uint128 affine_modulus(const std::vector<std::uint64_t>& values, const investigation& study);

/// Likewise, whether h₀ XOR h₁ = h₂ XOR h₃ throughout.
bool is_binary_affine(const std::vector<std::uint64_t>& values);

/// (a − b) mod `modulus`.
std::uint64_t difference_mod(__int128_t a, __int128_t b, uint128 modulus);

/// "2^32" or "1000003".
std::string modulus_text(uint128 modulus);

using probe = void(investigation& study);

probe probe_ignored_bytes;
probe probe_ignored_padding;
probe probe_polynomial;
probe probe_linear_strings;
probe probe_blind_strings;
probe probe_string_birthday;

probe probe_ignored_bits;
probe probe_modular;
probe probe_linear_integers;
probe probe_multiplicative;
probe probe_known_mixers;
probe probe_integer_birthday;

}  // namespace hashflood::detail
