#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <hashflood/keys.hpp>

// A learner fills the adversary's copy of a table with keys that make one absent key, the target, ever more
// costly to miss. What a miss costs tells where a key would go, so it needs no hasher, no bucket interface
// and no idea of the table's design. It makes millions of lookups, so it runs beside the table.
namespace hashflood::detail::checking {

class probed_table {
 public:
  virtual ~probed_table() = default;

  /// Overwrites `keys` with random ones.
  virtual void draw(std::size_t count, key_list& keys) = 0;
  /// Whether later draws of text take only the letters a to z, where the key rules leave enough such keys.
  virtual void draw_lower_case(bool only) = 0;
  /// The cost of each miss, and 0 for a hit. It holds until the next call.
  virtual std::span<const std::uint64_t> miss_costs(const key_list& keys) = 0;
  /// False if the table did not take them all.
  virtual bool insert(const key_list& keys) = 0;
  virtual void renew() = 0;
  /// The share of the search's budget that is spent.
  virtual double budget_used() const = 0;
  /// Tells the adversary of one key and a cost, even if the table ends the process later.
  virtual void note(const key_list& key, std::uint64_t cost) = 0;
};

enum class learner : std::uint8_t {
  costly_place,  ///< Adds keys that cost about as much to miss as the target.
  exact_place,   ///< The same, but prefers the target's own place to those next to it.
  rare_place,    ///< Adds only keys that go where the table's first key is, however rare they are.
  probe_path,    ///< Adds keys that take the free slot at the end of the target's path.
};

struct learning_goal {
  learner method = learner::costly_place;
  std::size_t keys = 0;
  std::size_t places = 0;  ///< Of a table that is far larger than its keys need. Otherwise 0.
};

/// For each key, notes the key with the usual cost of a miss, inserts it, and notes the target with its cost.
void learn(probed_table& table, const learning_goal& goal);

}  // namespace hashflood::detail::checking
