#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

// A generated subject is a hash table composed from parts. Its design settles whether it can be flooded, so
// its truth is known without the check.
namespace hashflood::test::generated {

enum class key_type : std::uint8_t {
  number_64,
  number_32,
  number_pair,
  real,
  string,
  case_blind_string,
  string_pair
};

enum class hash_kind : std::uint8_t {
  // For any key. Under a secret, these are sound.
  siphash,
  prime_polynomial,
  secret_product,
  // For numbers.
  identity,
  multiplier,
  mixer,
  // For strings.
  word_polynomial,
  xor_multiply,
  crc,
  fnv,
  small_hash,
  // Public and lossy, and then SipHash under the secret.
  folded_halves,
  dropped_bits,
  small_polynomial,
  skipped_bytes,
  combined_fields,
  shifted_fields,
  xored_fields,
  joined_fields,
  zero_product,
};

enum class seeding : std::uint8_t { none, after_hashing, as_start_value, per_process, per_instance };
enum class slot_rule : std::uint8_t { low_bits, top_bits, prime };

enum class collision_policy : std::uint8_t {
  chains,
  trees,
  linear_probing,
  quadratic_probing,
  double_hashing,
  robin_hood,
  tagged_groups,
  hopscotch_with_list,
  hopscotch_with_tree,
  cuckoo_with_stash,
  tree_on_hash,
};

enum class fault : std::uint8_t {
  none,
  no_seed,
  seed_after_hashing,
  seed_as_start_value,
  lossy_before_the_secret,
  markers_never_cleared,
  shared_iteration_order,
  shared_order_in_merges,
  whole_collisions,
  keeps_repeats,
  keeps_nan,
};

struct design {
  /// The table's fault. A sound table may still have a weak hash, if its policy bounds the harm.
  fault flaw = fault::none;
  key_type keys = key_type::number_64;
  hash_kind hash = hash_kind::siphash;
  std::uint64_t constant = 0;  ///< From which the hash takes its public constants.
  seeding seed = seeding::per_instance;
  slot_rule slot = slot_rule::low_bits;
  unsigned shard_bits = 0;
  collision_policy policy = collision_policy::chains;
  std::size_t longest_chain = 8;  ///< Before a chain becomes a tree.
  std::size_t first_capacity = 16;
  double growth = 2;
  double most_load = 0.75;
  /// Whether a stored hash is compared before the key is.
  bool compares_hashes = true;
  /// Whether the check sees `hash_function()` and iteration, or only insert, contains and erase.
  bool is_open_to_view = false;

  bool is_floodable() const { return flaw != fault::none; }
  bool has_string_keys() const { return keys >= key_type::string; }
  bool has_weak_hash() const { return seed < seeding::per_process || hash >= hash_kind::folded_halves; }
};

design sound_design(std::uint64_t seed);
design floodable_design(std::uint64_t seed);

std::string_view name_of(fault flaw);
std::string_view name_of(collision_policy policy);
std::string describe(const design& plan);

/// A table stores a pair of numbers as one number, a real number as its bits, and a pair of strings as this.
inline std::string stored_pair(const std::string& first, const std::string& second) {
  return std::to_string(first.size()) + ":" + first + second;
}

/// The bytes of a case-blind key: those of an HTTP token.
inline constexpr std::string_view token_bytes =
    "!#$%&'*+-.0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ^_`abcdefghijklmnopqrstuvwxyz|~";

}  // namespace hashflood::test::generated
