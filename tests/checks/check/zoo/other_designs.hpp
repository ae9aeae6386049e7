#pragma once

#include <map>

#include "tables.hpp"

// Designs that the two tables of tables.hpp cannot be set to.
namespace hashflood::test {

class trie {
 public:
  using key_type = text;

  void insert(const text& key) {
    std::size_t node = 0;
    for (const char byte : key) {
      const auto [edge, is_new] = nodes_[node].children.try_emplace(byte, nodes_.size());
      node = edge->second;
      nodes_.resize(nodes_.size() + (is_new ? 1 : 0));
    }
    nodes_[node].is_key = true;
  }

  bool contains(const text& key) const {
    std::size_t node = 0;
    for (const char byte : key) {
      const auto edge = nodes_[node].children.find(byte);
      if (edge == nodes_[node].children.end()) {
        return false;
      }
      node = edge->second;
    }
    return nodes_[node].is_key;
  }

 private:
  struct trie_node {
    std::map<char, std::size_t> children;
    bool is_key = false;
  };
  std::vector<trie_node> nodes_{1};
};

/// Probes groups of 16 slots. A lookup ends at a group that has never been full, which stands for the
/// deletion markers of such tables.
class grouped_table {
 public:
  using key_type = u64;

  grouped_table(hasher<u64> hash, const design& plan) : hash_(std::move(hash)), plan_(plan) {}

  void insert(u64 key) {
    if (contains(key)) {
      return;
    }
    const bool grows = 8 * ++size_ > 7 * group_slots * groups_.size();
    if (grows || (plan_.erased == markers::counted && 4 * overflowed_ > 3 * groups_.size())) {
      overflowed_ = 0;
      for (const group& old : std::exchange(groups_, std::vector<group>(groups_.size() * (grows ? 2 : 1)))) {
        std::for_each(old.keys.begin(), old.keys.end(), [&](u64 each) { place(each); });
      }
    }
    place(key);
  }

  bool contains(u64 key) { return holder_of(key) != nullptr; }

  void erase(u64 key) {
    if (group* holder = holder_of(key)) {
      size_ -= std::erase(holder->keys, key);
    }
  }

 private:
  static constexpr std::size_t group_slots = 16;

  struct group {
    std::vector<u64> keys;
    bool overflowed = false;
  };

  group* holder_of(u64 key) {
    for (std::size_t at = hash_(key), probes = 0; probes < groups_.size(); at += ++probes) {
      group& here = groups_[at % groups_.size()];
      if (std::find(here.keys.begin(), here.keys.end(), key) != here.keys.end()) {
        return &here;
      }
      if (!here.overflowed) {
        break;
      }
    }
    return nullptr;
  }

  void place(u64 key) {
    for (std::size_t at = hash_(key), probes = 0;; at += ++probes) {
      group& here = groups_[at % groups_.size()];
      if (here.keys.size() < group_slots) {
        return here.keys.push_back(key);
      }
      overflowed_ += std::exchange(here.overflowed, true) ? 0U : 1U;
    }
  }

  hasher<u64> hash_;
  design plan_;
  std::vector<group> groups_{1};
  std::size_t size_ = 0;
  std::size_t overflowed_ = 0;
};

}  // namespace hashflood::test
