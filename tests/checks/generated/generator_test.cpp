// The generated subjects are real sets, and are what their designs say that they are.
#include <set>

#include <gtest/gtest.h>

#include <hashflood/experiment_seed.hpp>

#include "subjects/proof.hpp"
#include "subjects/table.hpp"

namespace hashflood::test::generated {
namespace {

template <subject_key Key>
void expect_a_set(const design& plan, std::uint64_t seed, Key (*key_of)(std::uint64_t)) {
  replay_source random(experiment_seed{seed});
  table<Key> set(plan, random.next());
  std::set<Key> model;
  for (int step = 0; step < 2'000; ++step) {
    const Key key = key_of(random.next() % 300);
    ASSERT_EQ(set.contains(key), model.contains(key));
    if (random.next() % 3 == 0) {
      ASSERT_EQ(set.erase(key), model.erase(key) == 1);
    } else {
      ASSERT_EQ(set.insert(key), model.insert(key).second);
    }
  }
  const std::vector<Key> listed = set.keys_in_order();
  EXPECT_EQ(std::multiset(listed.begin(), listed.end()), std::multiset(model.begin(), model.end()));
}

TEST(GeneratedSubjects, BehaveAsSets) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    for (const design& plan : {sound_design(seed), floodable_design(seed)}) {
      SCOPED_TRACE(describe(plan));
      if (plan.flaw == fault::keeps_repeats) {
        continue;
      }
      if (plan.has_string_keys()) {
        expect_a_set<std::string>(plan, seed, [](std::uint64_t number) { return std::to_string(number); });
      } else {
        expect_a_set<std::uint64_t>(plan, seed, [](std::uint64_t number) { return number << 16; });
      }
    }
  }
}

TEST(GeneratedSubjects, IgnoreCaseWhereTheirDesignSaysSo) {
  for (const collision_policy policy : {collision_policy::trees, collision_policy::linear_probing}) {
    table<std::string> set({.keys = key_type::case_blind_string, .policy = policy, .longest_chain = 0}, 1);
    EXPECT_TRUE(set.insert("Content-Type"));
    EXPECT_FALSE(set.insert("content-type"));
  }
}

TEST(GeneratedSubjects, CoverEveryPart) {
  std::set<hash_kind> hashes;
  std::set<fault> faults;
  std::set<collision_policy> sound_policies;
  std::set<collision_policy> floodable_policies;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const design floodable = floodable_design(seed);
    hashes.insert(floodable.hash);
    faults.insert(floodable.flaw);
    floodable_policies.insert(floodable.policy);
    sound_policies.insert(sound_design(seed).policy);
  }
  EXPECT_EQ(hashes.size(), 20U);
  EXPECT_EQ(faults.size(), 10U);
  EXPECT_EQ(sound_policies.size(), 11U);
  EXPECT_EQ(floodable_policies.size(), 9U);
}

void expect_proofs(design (*draw)(std::uint64_t)) {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    const design plan = draw(seed);
    const flood_proof proof = try_to_flood(plan, seed);
    EXPECT_EQ(proof.holds(), plan.is_floodable())
        << describe(plan) << "\ncrafted " << proof.small.crafted << ", then " << proof.large.crafted
        << "; ordinary " << proof.small.ordinary << ", then " << proof.large.ordinary;
  }
}

TEST(GeneratedSubjects, ComeWithKeysThatFloodThem) { expect_proofs(floodable_design); }

TEST(GeneratedSubjects, WithstandTheSameKeysWhenSound) { expect_proofs(sound_design); }

}  // namespace
}  // namespace hashflood::test::generated
