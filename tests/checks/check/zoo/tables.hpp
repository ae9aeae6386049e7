#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include <hashflood/checks.hpp>
#include <hashflood/detail/modular.hpp>
#include <hashflood/secret.hpp>
#include <hashflood/sip_hash.hpp>

#include "zoo.hpp"

// Two small tables whose design is chosen at run time, so that a hundred specimens compile as a few types.
namespace hashflood::test {

using u32 = std::uint32_t;
using u64 = std::uint64_t;
using text = std::string;

template <class Key>
using hasher = std::function<u64(const Key&)>;
/// Called once for each table.
template <class Key>
using hasher_maker = std::function<hasher<Key>()>;

inline u64 secret() { return secret_source().next(); }

template <class Key>
hasher<Key> sound() {
  return sip_hash<Key>();
}

template <class Key, class Function>
hasher_maker<Key> fixed(Function function) {
  return [=] { return hasher<Key>(function); };
}

/// `function` takes the key and the table's secret.
template <class Key, class Function>
hasher_maker<Key> seeded(Function function) {
  return [=] {
    return hasher<Key>([=, seed = secret()](const Key& key) -> u64 { return function(key, seed); });
  };
}

enum class slot_by { low_bits, top_bits, prime };
enum class probing { linear, quadratic, double_hashing, perturbed };
enum class when_long { go_on, make_tree, refuse, say_no, drop, abort, grow };
enum class markers { counted, reused_never_cleared, never_reused };

struct design {
  slot_by slot = slot_by::low_bits;
  double most_load = 0.75;
  double growth = 2;
  std::size_t first_size = 16;
  probing probe = probing::linear;
  when_long reaction = when_long::go_on;
  std::size_t long_run = 64;
  markers erased = markers::counted;

  std::size_t grown(std::size_t size) const {
    const auto wanted = static_cast<std::size_t>(static_cast<double>(size) * growth);
    return slot == slot_by::prime ? detail::prime_at_least(wanted) : wanted;
  }
  std::size_t home(u64 hash, std::size_t size) const {
    if (slot == slot_by::top_bits) {
      return detail::high_half(uint128{hash} * size);
    }
    return hash % size;
  }
  bool overloaded(std::size_t used, std::size_t size) const {
    return static_cast<double>(used) > most_load * static_cast<double>(size);
  }
};

inline constexpr design by_prime{.slot = slot_by::prime, .first_size = 17};
inline constexpr design by_top{.slot = slot_by::top_bits};

template <class Key>
class chained_table {
 public:
  using key_type = Key;

  chained_table(hasher<Key> hash, const design& plan)
      : hash_(std::move(hash)), plan_(plan), buckets_(plan.first_size) {}

  bool insert(const Key& key) {
    const u64 hash = hash_(key);
    bucket& home = bucket_of(hash);
    if (home.holds(hash, key)) {
      return false;
    }
    const when_long reaction = home.chain.size() >= plan_.long_run ? plan_.reaction : when_long::go_on;
    if (reaction == when_long::refuse) {
      throw std::length_error("too many collisions");
    }
    if (reaction == when_long::abort) {
      std::abort();
    }
    if (reaction == when_long::say_no || reaction == when_long::drop) {
      return reaction == when_long::drop;
    }
    place({hash, key});
    if (plan_.overloaded(++size_, buckets_.size()) || reaction == when_long::grow) {
      rehash();
    }
    return true;
  }

  bool contains(const Key& key) {
    const u64 hash = hash_(key);
    return bucket_of(hash).holds(hash, key);
  }

  void erase(const Key& key) {
    const entry gone{hash_(key), key};
    size_ -= std::erase(bucket_of(gone.first).chain, gone) + bucket_of(gone.first).tree.erase(gone);
  }

  const hasher<Key>& hash_function() const { return hash_; }

 private:
  using entry = std::pair<u64, Key>;

  struct bucket {
    std::vector<entry> chain;
    std::set<entry> tree;

    bool holds(u64 hash, const Key& key) const {
      for (const entry& each : chain) {
        if (each.first == hash && each.second == key) {
          return true;
        }
      }
      return !tree.empty() && tree.contains({hash, key});
    }
  };

  bucket& bucket_of(u64 hash) { return buckets_[plan_.home(hash, buckets_.size())]; }

  void place(const entry& added) {
    bucket& home = bucket_of(added.first);
    home.chain.push_back(added);
    if (plan_.reaction == when_long::make_tree &&
        (home.chain.size() > plan_.long_run || !home.tree.empty())) {
      home.tree.insert(home.chain.begin(), home.chain.end());
      home.chain.clear();
    }
  }

  void rehash() {
    for (const bucket& old : std::exchange(buckets_, std::vector<bucket>(plan_.grown(buckets_.size())))) {
      std::for_each(old.chain.begin(), old.chain.end(), [&](const entry& each) { place(each); });
      std::for_each(old.tree.begin(), old.tree.end(), [&](const entry& each) { place(each); });
    }
  }

  hasher<Key> hash_;
  design plan_;
  std::vector<bucket> buckets_;
  std::size_t size_ = 0;
};

template <class Key>
class open_table {
 public:
  using key_type = Key;

  open_table(hasher<Key> hash, const design& plan)
      : hash_(std::move(hash)), plan_(plan), slots_(plan.first_size) {}

  void insert(const Key& key) {
    if (plan_.overloaded(size_ + 1 + (plan_.erased == markers::counted ? markers_ : 0), slots_.size())) {
      rehash(plan_.overloaded(size_ + size_ / 4 + 1, slots_.size()));
    }
    const u64 hash = hash_(key);
    search found = look_for(hash, key);
    while (found.match == nullptr && plan_.reaction == when_long::grow && found.probes > plan_.long_run) {
      rehash(true);
      found = look_for(hash, key);
    }
    while (found.match == nullptr && found.vacancy == nullptr) {
      found = look_for(hash, key);  // As a table does that trusts in an empty slot.
    }
    if (found.match == nullptr) {
      markers_ -= found.vacancy->state == erased ? 1 : 0;
      *found.vacancy = {key, hash, full};
      ++size_;
    }
  }

  bool contains(const Key& key) { return look_for(hash_(key), key).match != nullptr; }

  void erase(const Key& key) {
    if (slot* match = look_for(hash_(key), key).match) {
      match->state = erased;
      --size_;
      ++markers_;
    }
  }

  auto begin() {
    listed_.clear();
    for (const slot& each : slots_) {
      if (each.state == full) {
        listed_.push_back(each.key);
      }
    }
    return listed_.begin();
  }
  auto end() { return listed_.end(); }
  const hasher<Key>& hash_function() const { return hash_; }

 private:
  enum slot_state : char { empty, full, erased };
  struct slot {
    Key key{};
    u64 hash = 0;
    slot_state state = empty;
  };
  struct search {
    slot* match = nullptr;
    slot* vacancy = nullptr;
    std::size_t probes = 0;
  };

  std::size_t next(std::size_t at, std::size_t probes, u64 hash) const {
    switch (plan_.probe) {
      case probing::quadratic:
        return at + probes;
      case probing::double_hashing:
        return at + (plan_.slot == slot_by::prime ? 1 + hash % (slots_.size() - 2) : hash >> 32 | 1);
      case probing::perturbed:
        return 5 * at + 1 + (probes < 13 ? hash >> 5 * probes : 0);
      default:
        return at + 1;
    }
  }

  search look_for(u64 hash, const Key& key) {
    search found;
    for (std::size_t at = plan_.home(hash, slots_.size()); found.probes++ < slots_.size() + 13;
         at = next(at, found.probes, hash) % slots_.size()) {
      slot& here = slots_[at];
      if (here.state == full && here.hash == hash && here.key == key) {
        found.match = &here;
        break;
      }
      if (found.vacancy == nullptr &&
          (here.state == empty || (here.state == erased && plan_.erased != markers::never_reused))) {
        found.vacancy = &here;
      }
      if (here.state == empty) {
        break;
      }
    }
    return found;
  }

  void rehash(bool larger) {
    markers_ = 0;
    for (const slot& old :
         std::exchange(slots_, std::vector<slot>(larger ? plan_.grown(slots_.size()) : slots_.size()))) {
      if (old.state == full) {
        *look_for(old.hash, old.key).vacancy = old;
      }
    }
  }

  hasher<Key> hash_;
  design plan_;
  std::vector<slot> slots_;
  std::vector<Key> listed_;
  std::size_t size_ = 0;
  std::size_t markers_ = 0;
};

/// Shows the check its hasher and, if it has one, its order of iteration.
template <class Table>
table_check exposed(hasher_maker<typename Table::key_type> hash, design plan = {},
                    const key_rules& rules = {.alphabet = "bytes"}) {
  return [=](const check_options& options) {
    return check_flooding([&] { return Table(hash(), plan); }, rules, options);
  };
}

/// Shows it only insert, contains and erase.
template <class Table>
table_check opaque(hasher_maker<typename Table::key_type> hash, design plan = {},
                   const key_rules& rules = {.alphabet = "bytes"}) {
  using key = typename Table::key_type;
  return [=](const check_options& options) {
    return check_flooding<key>([&] { return Table(hash(), plan); },
                               [](Table& table, const key& each) { return table.insert(each); },
                               [](Table& table, const key& each) { return table.contains(each); },
                               [](Table& table, const key& each) { table.erase(each); }, rules, options);
  };
}

template <class Table>
table_check standard() {
  return [](const check_options& options) { return check_flooding<Table>(options); };
}

using number_chains = chained_table<u64>;
using number_slots = open_table<u64>;
using text_chains = chained_table<text>;
using text_slots = open_table<text>;

}  // namespace hashflood::test
