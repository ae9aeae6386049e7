#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <hashflood/detail/bits.hpp>

#include "hasher.hpp"

namespace hashflood::test::generated {

template <class Key>
concept subject_key = std::same_as<Key, std::uint64_t> || std::same_as<Key, std::string>;

template <subject_key Key>
struct entry {
  std::uint64_t hash = 0;
  Key key{};
};

/// Places that the tables of this thread have looked at. Proofs rest on this count, and the check never sees
/// it.
inline thread_local std::uint64_t places_visited = 0;

/// Where a hash starts among `places`.
inline std::size_t home_of(const design& plan, std::uint64_t hash, std::size_t places) {
  // The top bits have chosen the shard.
  return plan.slot == slot_rule::top_bits ? detail::high_half(uint128{hash << plan.shard_bits} * places)
                                          : hash % places;
}

/// A second hash value, for double hashing and cuckoo tables.
inline std::uint64_t second_hash(std::uint64_t hash) { return detail::splitmix_finalizer(hash); }

/// The step of double hashing: coprime to `places`, which is a prime or a power of two.
inline std::size_t step_of(std::uint64_t hash, std::size_t places) {
  return std::has_single_bit(places) ? second_hash(hash) % places | 1 : 1 + second_hash(hash) % (places - 1);
}

inline constexpr std::size_t group_size = 8;

/// One array of a fixed capacity, with one collision policy. Growth is the table's job.
template <subject_key Key>
class layout {
 public:
  explicit layout(const design& plan) : plan_(plan) {}
  virtual ~layout() = default;

  virtual bool contains(const entry<Key>& wanted) = 0;
  /// The key must be absent.
  virtual void add(entry<Key> added) = 0;
  virtual bool erase(const entry<Key>& wanted) = 0;
  /// In the order of the array.
  virtual std::vector<entry<Key>> entries() const = 0;
  virtual std::size_t markers() const { return 0; }

 protected:
  const design& plan() const { return plan_; }

  bool matches(const entry<Key>& left, const entry<Key>& right) const {
    if (plan_.compares_hashes && left.hash != right.hash) {
      return false;
    }
    if constexpr (std::same_as<Key, std::string>) {
      if (plan_.keys == key_type::case_blind_string) {
        return std::equal(left.key.begin(), left.key.end(), right.key.begin(), right.key.end(),
                          [](char a, char b) { return lower_case(a) == lower_case(b); });
      }
    } else if (plan_.flaw == fault::keeps_nan && std::isnan(std::bit_cast<double>(left.key))) {
      return false;
    }
    return left.key == right.key;
  }

 private:
  design plan_;
};

}  // namespace hashflood::test::generated
