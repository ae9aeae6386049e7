#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <hashflood/detail/tables/resizing.hpp>
#include <hashflood/detail/tables/work_counts.hpp>

namespace hashflood::detail {

/// A set with one chain per bucket that counts the keys it compares. The hash gives a bucket's number.
template <std::equality_comparable Key, bucket_hash_maker<Key> Maker>
class chained_table {
 public:
  chained_table(Maker make_hash, resizing policy)
      : make_hash_(std::move(make_hash)), policy_(policy), chains_(policy.first_size()) {
    hash_.emplace(make_hash_(chains_.size()));
  }

  bool insert(const Key& key) {
    const place found = search(key);
    counts_.insert.add(found.steps);
    if (found.present) {
      return false;
    }
    found.chain.push_back(key);
    if (policy_.is_overfull(++size_, chains_.size())) {
      rehash(policy_.grown(chains_.size()));
    }
    return true;
  }

  bool find(const Key& key) {
    const place found = search(key);
    (found.present ? counts_.hit : counts_.miss).add(found.steps);
    return found.present;
  }

  bool erase(const Key& key) {
    const place found = search(key);
    counts_.erase.add(found.steps);
    if (!found.present) {
      return false;
    }
    std::swap(found.chain[found.steps - 1], found.chain.back());
    found.chain.pop_back();
    if (const std::uint64_t smaller = policy_.shrunk(--size_, chains_.size()); smaller < chains_.size()) {
      rehash(smaller);
    }
    return true;
  }

  /// In the order of the buckets.
  std::vector<Key> keys() const {
    std::vector<Key> all;
    for (const std::vector<Key>& chain : chains_) {
      all.insert(all.end(), chain.begin(), chain.end());
    }
    return all;
  }

  std::size_t size() const { return size_; }
  std::uint64_t bucket_count() const { return chains_.size(); }
  std::size_t chain_length(std::uint64_t bucket) const { return chains_.at(bucket).size(); }
  const work_counts& counts() const { return counts_; }
  void reset_counts() { counts_ = {}; }

 private:
  struct place {
    std::vector<Key>& chain;
    std::size_t steps;
    bool present;
  };

  place search(const Key& key) {
    std::vector<Key>& chain = chains_.at((*hash_)(key));
    const auto passed = static_cast<std::size_t>(std::find(chain.begin(), chain.end(), key) - chain.begin());
    return {chain, std::min(passed + 1, chain.size()), passed < chain.size()};
  }

  void rehash(std::uint64_t buckets) {
    counts_.rehash.add(chains_.size() + size_);
    const std::vector<Key> all = keys();
    hash_.emplace(make_hash_(buckets));
    chains_.assign(buckets, {});
    for (const Key& key : all) {
      chains_.at((*hash_)(key)).push_back(key);
    }
  }

  Maker make_hash_;
  resizing policy_;
  std::vector<std::vector<Key>> chains_;
  std::optional<std::invoke_result_t<Maker&, std::uint64_t>> hash_;  // A lambda cannot be assigned.
  std::size_t size_ = 0;
  work_counts counts_;
};

}  // namespace hashflood::detail
