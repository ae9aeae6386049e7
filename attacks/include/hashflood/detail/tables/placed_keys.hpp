#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <hashflood/experiment_seed.hpp>
#include <hashflood/fixed_hash.hpp>
#include <hashflood/key_rules.hpp>

// Attacks on a table's design. None of them needs two keys with one hash value.
namespace hashflood::detail {

/// A supply of ordinary keys, sorted by where a fixed hash sends them. m·ln m keys reach all m buckets, so
/// it can place a key anywhere, whatever the hash.
class key_pool {
 public:
  /// `hash` has a number of buckets.
  key_pool(const fixed_hash& hash, const key_rules& rules, experiment_seed seed);

  /// Adds an unused key with that home to the chosen ones. Throws `input_error` when the hash reaches no
  /// such.
  void choose_at(std::uint64_t home);
  /// Adds unused keys, wherever they fall.
  void choose_any(std::size_t count);
  key_list chosen() const;

 private:
  key_list keys_;
  std::vector<std::vector<std::uint32_t>> unused_by_home_;
  std::vector<bool> used_;
  std::vector<std::uint32_t> chosen_;
};

/// Reorders keys for a skip list whose i-th insert gets `heights[i]`: the taller the node, the smaller its
/// key. No link then skips a node, and the list is a plain one.
key_list flattening_order(key_list keys, std::span<const unsigned> heights);

}  // namespace hashflood::detail
