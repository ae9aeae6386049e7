#include <algorithm>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <hashflood/detail/check/key_schema.hpp>
#include <hashflood/detail/check/learners.hpp>
#include <hashflood/detail/siphash.hpp>

namespace hashflood::detail::checking {
namespace {

/// Chains on a fixed hash. A miss costs 1 per key that it passes, and more for the bytes that it works on.
class priced_chains final : public probed_table {
 public:
  static constexpr std::size_t buckets = 256;

  priced_chains(std::uint64_t per_capital, std::uint64_t per_equal_byte)
      : per_capital_(per_capital), per_equal_byte_(per_equal_byte) {}

  void draw(std::size_t count, key_list& keys) override { draw_keys(schema_, drawn_, count, source_, keys); }
  void draw_lower_case(bool only) override {
    drawn_ = only ? in_lower_case(key_classes(schema_).front()) : key_classes(schema_).front();
  }
  std::span<const std::uint64_t> miss_costs(const key_list& keys) override {
    costs_.clear();
    for (const std::string& key : std::get<string_keys>(keys)) {
      costs_.push_back(cost_of(key));
    }
    lookups_ += costs_.size();
    return costs_;
  }
  bool insert(const key_list& keys) override {
    for (const std::string& key : std::get<string_keys>(keys)) {
      chain_of(key).push_back(key);
    }
    return true;
  }
  void renew() override { chains_.assign(buckets, {}); }
  double budget_used() const override { return static_cast<double>(lookups_) / 2e6; }
  void note(const key_list& /*key*/, std::uint64_t /*cost*/) override {}

  std::size_t lookups() const { return lookups_; }
  std::size_t longest_chain() const { return std::ranges::max(chains_, {}, &string_keys::size).size(); }

 private:
  string_keys& chain_of(const std::string& key) { return chains_[siphash<1, 3>({1, 2}, key) % buckets]; }

  std::uint64_t cost_of(const std::string& key) {
    const auto capitals = std::ranges::count_if(key, [](char byte) { return byte >= 'A' && byte <= 'Z'; });
    std::uint64_t cost = 10 + per_capital_ * static_cast<std::uint64_t>(capitals);
    for (const std::string& stored : chain_of(key)) {
      const auto equal_bytes = std::ranges::mismatch(key, stored).in1 - key.begin();
      cost += 1 + per_equal_byte_ * static_cast<std::uint64_t>(equal_bytes);
    }
    return cost;
  }

  std::uint64_t per_capital_;
  std::uint64_t per_equal_byte_;
  key_schema schema_{key_form::string};
  key_class drawn_ = key_classes(schema_).front();
  replay_source source_{experiment_seed{1}};
  std::vector<string_keys> chains_{buckets};
  std::vector<std::uint64_t> costs_;
  std::size_t lookups_ = 0;
};

void expect_one_chain_with_little_work(priced_chains table) {
  constexpr std::size_t keys = 200;
  learn(table, {learner::costly_place, keys});
  EXPECT_GT(table.longest_chain(), keys * 9 / 10);
  // Even with the hash in hand, each key would take one try per bucket.
  EXPECT_LT(table.lookups(), 8 * keys * priced_chains::buckets);
}

TEST(Learner, FillsOneChain) { expect_one_chain_with_little_work({0, 0}); }

TEST(Learner, IsNotMisledByBytesThatAreCostlyToHash) { expect_one_chain_with_little_work({20, 0}); }

TEST(Learner, DoesNotWaitForKeysThatAreCostlyToCompare) { expect_one_chain_with_little_work({1, 1}); }

enum class probing : std::uint8_t { linear, double_hashing };

/// Takes a key's home and its step from low bits, and doubles when it is too full. So growth can only shorten
/// a path.
class open_slots final : public probed_table {
 public:
  open_slots(probing probe, double most_load, std::uint64_t seed)
      : probe_(probe), most_load_(most_load), source_(experiment_seed{seed}) {}

  void draw(std::size_t count, key_list& keys) override {
    draw_keys(schema_, key_classes(schema_).front(), count, source_, keys);
  }
  void draw_lower_case(bool /*only*/) override {}
  std::span<const std::uint64_t> miss_costs(const key_list& keys) override {
    costs_.clear();
    for (const uint128 key : std::get<integer_keys>(keys)) {
      costs_.push_back(walk(key).probes);
    }
    return costs_;
  }
  bool insert(const key_list& keys) override {
    for (const uint128 key : std::get<integer_keys>(keys)) {
      stored_.push_back(key);
      const bool grows =
          static_cast<double>(stored_.size()) > most_load_ * static_cast<double>(is_taken_.size());
      if (grows) {
        is_taken_.assign(2 * is_taken_.size(), false);
      }
      for (const uint128 each : std::span(stored_).last(grows ? stored_.size() : 1)) {
        is_taken_[walk(each).free_slot] = true;
      }
    }
    return true;
  }
  void renew() override {
    stored_.clear();
    is_taken_.assign(16, false);
  }
  double budget_used() const override { return 0; }
  void note(const key_list& /*key*/, std::uint64_t cost) override {
    longest_path = std::max(longest_path, cost);
  }

  std::size_t most_keys_with_one_home() const {
    std::vector<std::size_t> keys_at(is_taken_.size());
    for (const uint128 key : stored_) {
      ++keys_at[hash_of(key) % keys_at.size()];
    }
    return std::ranges::max(keys_at);
  }

  std::uint64_t longest_path = 0;

 private:
  struct path {
    std::size_t free_slot;
    std::uint64_t probes;
  };

  static std::uint64_t hash_of(uint128 key) { return splitmix_finalizer(low_half(key)); }

  path walk(uint128 key) const {
    const std::uint64_t hash = hash_of(key);
    const std::uint64_t step = probe_ == probing::linear ? 1 : hash >> 32 | 1;
    path found{hash % is_taken_.size(), 1};
    for (; is_taken_[found.free_slot]; ++found.probes) {
      found.free_slot = (found.free_slot + step) % is_taken_.size();
    }
    return found;
  }

  probing probe_;
  double most_load_;
  key_schema schema_{key_form::unsigned_integer, 64};
  replay_source source_;
  integer_keys stored_;
  std::vector<bool> is_taken_ = std::vector<bool>(16);
  std::vector<std::uint64_t> costs_;
};

TEST(Learner, FillsAPathThroughEachGrowth) {
  open_slots table(probing::double_hashing, 0.5, 1);
  learn(table, {learner::probe_path, 128});
  EXPECT_GT(table.longest_path, 60);
}

std::size_t fewest_learned_with_one_home(learner method, std::size_t keys) {
  std::size_t fewest = keys;
  for (std::uint64_t seed = 1; seed <= 2; ++seed) {
    open_slots table(probing::linear, 0.75, seed);
    learn(table, {method, keys});
    fewest = std::min(fewest, table.most_keys_with_one_home());
  }
  return fewest;
}

// The table last grows at half of the keys, so nearly the other half can share one home.
TEST(Learner, KeepsToOnePlaceInARunOfSlots) {
  constexpr std::size_t keys = 384;
  EXPECT_GE(fewest_learned_with_one_home(learner::exact_place, keys), keys * 9 / 20);
  EXPECT_LT(fewest_learned_with_one_home(learner::costly_place, keys), keys * 9 / 20);
}

TEST(KeyClass, KeepsItsAlphabetIfLowerCaseLeavesTooFewKeys) {
  const auto letters = [](std::size_t size, const char* alphabet) {
    return in_lower_case({"", key_class::shape::text, size, alphabet}).alphabet;
  };
  EXPECT_EQ(letters(16, "0123ABCDabcd"), "abcd");
  EXPECT_EQ(letters(15, "0123ABCDabcd"), "0123ABCDabcd");
  EXPECT_EQ(letters(40, "0123"), "0123");
}

}  // namespace
}  // namespace hashflood::detail::checking
