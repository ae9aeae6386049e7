#pragma once

#include <limits>
#include <map>
#include <memory>
#include <set>

#include "layout.hpp"

namespace hashflood::test::generated {

/// A list, which turns into a balanced tree once it is longer than `longest_list`.
template <subject_key Key>
class overflow final : public layout<Key> {
 public:
  static constexpr std::size_t never_a_tree = std::numeric_limits<std::size_t>::max();

  overflow(const design& plan, std::size_t longest_list)
      : layout<Key>(plan),
        longest_list_(longest_list),
        tree_(order{plan.keys == key_type::case_blind_string}) {}

  bool contains(const entry<Key>& wanted) override {
    return find_in_list(wanted) != list_.end() || (!tree_.empty() && tree_.contains(wanted));
  }

  void add(entry<Key> added) override {
    list_.push_back(std::move(added));
    if (list_.size() > longest_list_ || !tree_.empty()) {
      tree_.insert(list_.begin(), list_.end());
      list_.clear();
    }
  }

  bool erase(const entry<Key>& wanted) override {
    const auto found = find_in_list(wanted);
    if (found == list_.end()) {
      return tree_.erase(wanted) != 0;
    }
    std::swap(*found, list_.back());
    list_.pop_back();
    return true;
  }

  std::vector<entry<Key>> entries() const override {
    return tree_.empty() ? list_ : std::vector(tree_.begin(), tree_.end());
  }

 private:
  struct order {
    bool is_case_blind;

    bool operator()(const entry<Key>& left, const entry<Key>& right) const {
      ++places_visited;
      if (left.hash != right.hash) {
        return left.hash < right.hash;
      }
      if constexpr (std::same_as<Key, std::string>) {
        if (is_case_blind) {
          return std::lexicographical_compare(left.key.begin(), left.key.end(), right.key.begin(),
                                              right.key.end(),
                                              [](char a, char b) { return lower_case(a) < lower_case(b); });
        }
      }
      return left.key < right.key;
    }
  };

  auto find_in_list(const entry<Key>& wanted) {
    return std::find_if(list_.begin(), list_.end(), [&](const entry<Key>& each) {
      ++places_visited;
      return this->matches(each, wanted);
    });
  }

  std::size_t longest_list_;
  std::vector<entry<Key>> list_;
  std::set<entry<Key>, order> tree_;
};

template <subject_key Key>
class chained_layout final : public layout<Key> {
 public:
  chained_layout(const design& plan, std::size_t capacity) : layout<Key>(plan), buckets_(capacity) {}

  bool contains(const entry<Key>& wanted) override {
    const auto& bucket = bucket_of(wanted);
    return bucket != nullptr && bucket->contains(wanted);
  }

  void add(entry<Key> added) override {
    auto& bucket = bucket_of(added);
    if (bucket == nullptr) {
      const bool makes_trees = this->plan().policy == collision_policy::trees;
      bucket = std::make_unique<overflow<Key>>(
          this->plan(), makes_trees ? this->plan().longest_chain : overflow<Key>::never_a_tree);
    }
    bucket->add(std::move(added));
  }

  bool erase(const entry<Key>& wanted) override {
    const auto& bucket = bucket_of(wanted);
    return bucket != nullptr && bucket->erase(wanted);
  }

  std::vector<entry<Key>> entries() const override {
    std::vector<entry<Key>> all;
    for (const auto& bucket : buckets_) {
      if (bucket != nullptr) {
        const std::vector<entry<Key>> some = bucket->entries();
        all.insert(all.end(), some.begin(), some.end());
      }
    }
    return all;
  }

 private:
  std::unique_ptr<overflow<Key>>& bucket_of(const entry<Key>& wanted) {
    ++places_visited;
    return buckets_[home_of(this->plan(), wanted.hash, buckets_.size())];
  }

  std::vector<std::unique_ptr<overflow<Key>>> buckets_;
};

/// A balanced tree on the hash value, with a list where values are equal.
template <subject_key Key>
class hash_tree_layout final : public layout<Key> {
 public:
  using layout<Key>::layout;

  bool contains(const entry<Key>& wanted) override {
    ++places_visited;
    const auto list = lists_.find(wanted.hash);
    return list != lists_.end() && list->second.contains(wanted);
  }

  void add(entry<Key> added) override {
    overflow<Key>& list =
        lists_.try_emplace(added.hash, this->plan(), overflow<Key>::never_a_tree).first->second;
    list.add(std::move(added));
  }

  bool erase(const entry<Key>& wanted) override {
    const auto list = lists_.find(wanted.hash);
    return list != lists_.end() && list->second.erase(wanted);
  }

  std::vector<entry<Key>> entries() const override {
    std::vector<entry<Key>> all;
    for (const auto& [hash, list] : lists_) {
      const std::vector<entry<Key>> some = list.entries();
      all.insert(all.end(), some.begin(), some.end());
    }
    return all;
  }

 private:
  std::map<std::uint64_t, overflow<Key>> lists_;
};

}  // namespace hashflood::test::generated
