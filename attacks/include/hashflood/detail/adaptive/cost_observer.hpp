#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_set>
#include <vector>

#include <hashflood/detail/uniform.hpp>

// An adversary who never sees the seed, only what each operation on a chained table costs.
//
// Design. A miss costs the length of its chain, so a key is in the target chain when its miss gets cheaper
// while one of that chain's keys is out. A blind guess passes one time in m. But a linear hash keeps sums: if
// x, y and z collide, then x + y − z joins them with a probability that does not depend on m. One collision
// gives a short run of keys in this way, and after two or three the supply does not dry up.
namespace hashflood::detail {

enum class table_operation { insert, find, erase };

/// Does one operation, and gives the number of keys that it compared.
template <class Victim>
concept costed_table = std::is_invocable_r_v<std::uint64_t, Victim&, table_operation, std::uint64_t>;

struct observed_flood {
  std::vector<std::uint64_t> keys;  ///< All in one chain, and left in the table.
  std::uint64_t operations = 0;
  std::uint64_t guessed = 0;  ///< Of the keys after the first, those that a blind guess found.
};

template <costed_table Victim>
class cost_observer {
 public:
  cost_observer(Victim victim, experiment_seed seed) : victim_(std::move(victim)), source_(seed) {}

  /// Stops at `wanted` keys, or soon after `budget` operations.
  observed_flood flood(std::size_t wanted, std::uint64_t budget) && {
    add(guess());
    while (found_.keys.size() < wanted && found_.operations < budget) {
      const std::optional<std::uint64_t> sum = untried_sum();
      if (const std::uint64_t key = sum ? *sum : guess(); is_in_target_chain(key)) {
        add(key);
        found_.guessed += sum ? 0U : 1U;
      }
    }
    return std::move(found_);
  }

 private:
  std::uint64_t cost_of(table_operation operation, std::uint64_t key) {
    ++found_.operations;
    return victim_(operation, key);
  }

  /// Close together and far from both ends, so that sums neither wrap round nor carry through many digits.
  std::uint64_t guess() {
    for (;;) {
      if (const std::uint64_t key = (golden_ratio_64 >> 1) + (source_.next() >> 32);
          tried_.insert(key).second) {
        return key;
      }
    }
  }

  std::optional<std::uint64_t> untried_sum() {
    const auto any = [this] { return found_.keys[uniform_below(source_, found_.keys.size())]; };
    for (int attempt = 0; attempt < 4; ++attempt) {
      std::uint64_t sum = any();
      sum += any();
      sum -= any();
      if (tried_.insert(sum).second) {
        return sum;
      }
    }
    return std::nullopt;
  }

  bool is_in_target_chain(std::uint64_t key) {
    if (cost_of(table_operation::find, key) != chain_length_) {
      return false;
    }
    cost_of(table_operation::erase, found_.keys.back());
    const bool shorter = cost_of(table_operation::find, key) < chain_length_;
    cost_of(table_operation::insert, found_.keys.back());
    return shorter;
  }

  void add(std::uint64_t key) {
    chain_length_ = cost_of(table_operation::insert, key) + 1;
    found_.keys.push_back(key);
  }

  Victim victim_;
  replay_source source_;
  std::unordered_set<std::uint64_t> tried_;
  std::uint64_t chain_length_ = 0;
  observed_flood found_;
};

}  // namespace hashflood::detail
