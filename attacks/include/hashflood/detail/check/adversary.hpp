#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include <hashflood/detail/check/learners.hpp>
#include <hashflood/detail/check/lesson.hpp>
#include <hashflood/detail/check/subject.hpp>

namespace hashflood::detail::checking {

struct rehash_point {
  std::size_t keys;
  std::uint64_t buckets;  ///< 0 when the table does not tell.
};

/// What tables do with the same ordinary keys.
enum class placing : std::uint8_t {
  unknown,  ///< The costs do not show where keys go.
  alike,    ///< Even in two fresh processes.
  differs_by_process,
  differs_by_instance,
};

/// What the attacks of one check have learned from their own copy of the subject. Each fact is found once.
class adversary {
 public:
  /// `told_buckets` is the user's word on the size of the table with 1,000 keys.
  adversary(subject& target, experiment_seed seed, std::optional<std::uint64_t> told_buckets = {})
      : target_(target), seed_(seed), told_buckets_(told_buckets) {}

  subject& target() const { return target_; }
  const key_schema& schema() const { return target_.schema(); }
  experiment_seed seed() const { return seed_; }
  std::optional<std::uint64_t> told_buckets() const { return told_buckets_; }

  /// `group` is an index into `key_classes`. Each `stream` gives other keys.
  key_list random_keys(std::size_t count, std::size_t group = 0, std::uint64_t stream = 0) const;
  run_result study(const script& operations, bool on_first_table = false) const;

  /// Where the table grows as it takes ordinary keys.
  const std::vector<rehash_point>& rehashes();
  /// The number of keys near `size` at which the table grows, if there is one.
  std::optional<std::size_t> rehash_near(std::size_t size);
  /// About `size` keys, which leave the table almost as full as it gets.
  std::size_t keys_before_growth(std::size_t size);
  /// The classes of keys that two fresh processes place alike. Only for these is learning of any use.
  const std::vector<std::size_t>& classes_placed_alike();
  placing placing_of_ordinary_keys();
  /// About how many places the table has, if that is far more than its keys need. Otherwise 0.
  std::size_t spare_places();
  /// Whether even the cheapest operations cost a little more at each larger size, as in a tree or a trie.
  bool is_a_tree();
  const lesson& learn(learner method, std::size_t group, std::size_t keys);

  /// Whether the subject has turned colliding keys away.
  bool has_met_a_cap() const { return has_met_a_cap_; }
  void note_cap() { has_met_a_cap_ = true; }

 private:
  /// A script that shows where keys go, and what it showed in the adversary's table.
  struct placing_test {
    script trace;
    std::vector<double> marks;
    std::size_t places = 0;
    /// Other processes place some keys as this one does, but not all: a seed is applied after hashing.
    bool is_alike_in_part = false;
  };

  const placing_test& test_for(std::size_t group);
  double likeness(std::size_t group, const script& trace, unsigned process);
  bool places_alike(std::size_t group, unsigned victims);

  subject& target_;
  experiment_seed seed_;
  std::optional<std::uint64_t> told_buckets_;
  std::optional<std::vector<rehash_point>> rehashes_;
  std::optional<std::vector<std::size_t>> alike_;
  std::map<std::size_t, placing_test> placing_tests_;
  std::optional<bool> is_a_tree_;
  std::map<std::tuple<learner, std::size_t, std::size_t>, lesson> lessons_;
  bool has_met_a_cap_ = false;
};

}  // namespace hashflood::detail::checking
