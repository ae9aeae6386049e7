#pragma once

#include <memory>
#include <vector>

#include "layout.hpp"

namespace hashflood::test::generated {

/// One instance of a design: a set with shards, each of which grows by itself.
template <subject_key Key>
class table {
 public:
  /// `secret` is that of the instance or of the process, as the design says.
  table(const design& plan, std::uint64_t secret);

  bool insert(const Key& key);
  bool contains(const Key& key);
  bool erase(const Key& key);
  std::vector<Key> keys_in_order() const;
  const hasher& hash_function() const { return hash_; }

 private:
  struct shard {
    std::unique_ptr<layout<Key>> array;
    std::size_t capacity = 0;
    std::size_t size = 0;
  };

  shard& shard_of(std::uint64_t hash);
  void make_room(shard& part);

  design plan_;
  hasher hash_;
  std::vector<shard> shards_;
};

inline std::size_t shard_number(const design& plan, std::uint64_t hash) {
  return hash >> 1 >> (63 - plan.shard_bits);
}

/// The capacity of a shard after so many inserts, and no erase.
std::size_t capacity_for(const design& plan, std::size_t keys);

}  // namespace hashflood::test::generated
