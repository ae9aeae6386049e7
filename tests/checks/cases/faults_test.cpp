// Faults that no catalogue lists, and their causes.
#include <cstring>
#include <list>
#include <map>
#include <numeric>
#include <unordered_set>

#include <hashflood/defenses.hpp>

#include "expectations.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Multiplies each two words. `guard` is what it adds to the first of them.
u64 product_hash(const text& key, u64 seed, u64 guard) {
  for (std::size_t at = 0; at < key.size(); at += 16) {
    std::array<u64, 2> words{};
    std::memcpy(words.data(), &key[at], std::min<std::size_t>(16, key.size() - at));
    seed = folded_product(words[0] + guard, words[1] ^ seed);
  }
  return keyed_number(seed + key.size(), guard);
}

TEST(UnlistedUnsanitized, AProductWithAConstantThatNobodyPublished) {
  const auto with_constant =
      seeded<text>([](const text& key, u64 seed) { return product_hash(key, seed, 0x6C1F93A7D24E58B5); });
  const check_report report = opaque<text_chains>(with_constant)(usual());
  EXPECT_TRUE(floods_because(report, "makes a product in the hash zero"));
  EXPECT_THAT(report.text, HasSubstr("0x93e06c582db1a74b"));
  const auto with_secret =
      seeded<text>([](const text& key, u64 seed) { return product_hash(key, seed, keyed_number(1, seed)); });
  EXPECT_THAT(opaque<text_chains>(with_secret)(only({"zero-product"})), ResistsFlooding());
}

TEST(UnlistedUnsanitized, SuchAProductInAParser) {
  const auto parse = [](const std::vector<text>& keys) {
    text_chains table(
        [seed = secret()](const text& key) { return product_hash(key, seed, 0xB73D0E59C4A1286F); }, {});
    std::for_each(keys.begin(), keys.end(), [&](const text& key) { table.insert(key); });
  };
  EXPECT_EQ(check_flooding<text>(parse, only({"zero-product"})).result, outcome::floods);
}

template <class Hash>
check_report check_reserved(std::size_t room) {
  using table = std::unordered_set<u64, Hash>;
  return check_flooding<u64>([room] { return table(room); }, [](table& keys, u64 key) { keys.insert(key); },
                             [](table& keys, u64 key) { return keys.contains(key); },
                             only({"learned-multiples", "learned-collisions", "probe-path"}));
}

struct private_mixer {
  std::size_t operator()(u64 key) const noexcept {
    return folded_product(key ^ key >> 31, 0xD1342543DE82EF95);
  }
};

TEST(UnlistedUnsanitized, AReservedTable) {
  EXPECT_TRUE(floods_because(check_reserved<std::hash<u64>>(1'000'000), "remainder by the bucket count"));
  EXPECT_TRUE(floods_because(check_reserved<private_mixer>(80'000), "there is no seed"));
  EXPECT_TRUE(rests_on(check_reserved<seeded_hash<u64>>(1'000'000), pass_basis::seed_per_instance));
}

TEST(UnlistedUnsanitized, AProbePathUnderAPrivateHash) {
  const auto open = [] { return open_table<u64>(private_mixer{}, {.probe = probing::double_hashing}); };
  EXPECT_TRUE(floods_because(check_flooding(open, only({"probe-path"})), "probe paths"));
  const auto chained = [] {
    return chained_table<u64>(private_mixer{}, {.reaction = when_long::make_tree, .long_run = 3});
  };
  EXPECT_TRUE(check_flooding(chained, only({"strides", "probe-path"})));
}

TEST(UnlistedUnsanitized, ASearchThatGaveUpIsNotTried) {
  using table = std::unordered_set<u64, private_mixer>;
  const check_report report =
      check_flooding([] { return table(2'000'000); }, check_budget{.steps = 10'000'000},
                     only({"strides", "learned-collisions"}));
  EXPECT_TRUE(rests_on(report, pass_basis::no_attack_worked));
  EXPECT_THAT(report.tried, testing::ElementsAre("strides"));
  EXPECT_THAT(report.not_tried, testing::Contains(HasSubstr("learned-collisions (the search gave up")));
}

/// A tree on the hash value, with a list where values are equal.
check_report check_tree_on(const hasher_maker<text>& make_hash, const check_options& options) {
  struct tree {
    hasher<text> hash;
    std::map<u64, std::list<text>> lists{};
  };
  return check_flooding<text>([&] { return tree{make_hash()}; },
                              [](tree& keys, const text& key) {
                                std::list<text>& list = keys.lists[keys.hash(key)];
                                list.remove(key);
                                list.push_back(key);
                              },
                              [](tree& keys, const text& key) {
                                const auto list = keys.lists.find(keys.hash(key));
                                return list != keys.lists.end() &&
                                       std::ranges::find(list->second, key) != list->second.end();
                              },
                              options);
}

TEST(UnlistedUnsanitized, ATreeOnFnvFromAPrivateStart) {
  const auto fnv1 = fixed<text>([](const text& key) {
    return std::accumulate(key.begin(), key.end(), u64{0xDC36D1615B7400A4}, [](u64 state, char byte) {
      return state * 0x100000001B3 ^ static_cast<unsigned char>(byte);
    });
  });
  EXPECT_TRUE(floods_because(check_tree_on(fnv1, usual()), "FNV"));
  EXPECT_TRUE(
      rests_on(check_tree_on(sound<text>, only({"fnv-starts", "learned-collisions"})), pass_basis::tree));
}

TEST(UnlistedUnsanitized, ATreeOnASmallPrivateHash) {
  EXPECT_EQ(check_tree_on(fixed<text>([](const text& key) { return keyed(key, 9) >> 51; }),
                          only({"learned-collisions"}))
                .result,
            outcome::floods);
}

/// Linear probing with a secret hash. It keeps every copy of a key, and `begin()` scans from slot 0.
class probing_multiset {
 public:
  using key_type = u64;
  using iterator = std::vector<std::optional<u64>>::iterator;

  void insert(u64 key) {
    if (2 * ++size_ > slots_.size()) {
      for (const std::optional<u64>& old : std::exchange(slots_, decltype(slots_)(2 * slots_.size()))) {
        if (old) {
          *slot_for(*old, false) = old;
        }
      }
    }
    *slot_for(key, false) = key;
  }
  bool contains(u64 key) { return slot_for(key, true)->has_value(); }

  iterator begin() {
    return std::find_if(slots_.begin(), slots_.end(), [](const auto& slot) { return slot.has_value(); });
  }
  iterator end() { return slots_.end(); }
  // These leave gaps in paths, which does not matter to a table that is only being emptied.
  static void erase(iterator at) { at->reset(); }
  void erase(u64 key) { slot_for(key, true)->reset(); }

 private:
  iterator slot_for(u64 key, bool may_hold_it) {
    std::size_t at = hash_(key) % slots_.size();
    while (slots_[at] && !(may_hold_it && slots_[at] == key)) {
      at = (at + 1) % slots_.size();
    }
    return slots_.begin() + static_cast<std::ptrdiff_t>(at);
  }

  seeded_hash<u64> hash_;
  std::vector<std::optional<u64>> slots_ = decltype(slots_)(16);
  std::size_t size_ = 0;
};

TEST(Workloads, OneKeyRepeated) {
  const check_report report = check_flooding<probing_multiset>(usual());
  EXPECT_TRUE(floods_because(report, "each copy of a key"));
  EXPECT_THAT(report.remedy, HasSubstr("No hash can part them"));
  EXPECT_TRUE(check_flooding<std::multiset<u64>>(only({"repeated-key"})));
}

TEST(Workloads, DrainingRunsOnlyOnRequest) {
  check_options options = usual();
  options.skipped_attacks = {"repeated-key", "deletion-markers"};
  EXPECT_THAT(check_flooding<probing_multiset>(options).not_tried,
              testing::Contains("drain (not asked for)"));
  options.drains = true;
  EXPECT_TRUE(floods_because(check_flooding<probing_multiset>(options), "begin() scans"));
  EXPECT_TRUE(check_flooding<guarded_set<u64>>(only({"drain"})));
}

/// Four tables that each start with 64 slots and grow fourfold. They grow at different times, and by chance.
class sharded_table {
 public:
  using key_type = u64;

  sharded_table(u64 seed, markers erased)
      : seed_(seed),
        shards_(4, {[seed](u64 key) { return keyed_number(key, seed); },
                    {.most_load = 0.5, .growth = 4, .first_size = 64, .erased = erased}}) {}

  void insert(u64 key) { shard_of(key).insert(key); }
  bool contains(u64 key) { return shard_of(key).contains(key); }
  void erase(u64 key) { shard_of(key).erase(key); }

 private:
  open_table<u64>& shard_of(u64 key) { return shards_[keyed_number(key, seed_) >> 62]; }

  u64 seed_;
  std::vector<open_table<u64>> shards_;
};

TEST(WorkloadsUnsanitized, DeletionMarkersInShards) {
  for (const u64 seed : {1U, 2U, 3U}) {
    const auto check = [seed](markers erased) {
      return check_flooding([=] { return sharded_table(seed, erased); }, only({"deletion-markers"}));
    };
    EXPECT_TRUE(floods_because(check(markers::reused_never_cleared), "markers")) << seed;
    EXPECT_TRUE(check(markers::counted)) << seed;
  }
}

TEST(Workloads, Nan) {
  EXPECT_TRUE(floods_because(check_flooding<std::unordered_set<double, seeded_hash<double>>>(usual()),
                             "NaN equals no key"));
  EXPECT_TRUE(check_flooding<guarded_set<double>>(only({"nan"})));
}

TEST(WorkloadsUnsanitized, MergingTwoFullTables) {
  const auto one_seed = fixed<u64>([](u64 key) { return keyed_number(key, process_seed); });
  EXPECT_TRUE(floods_because(exposed<number_slots>(one_seed, {.most_load = 0.66})(usual()),
                             "two tables share one hash"));
  EXPECT_TRUE(exposed<number_slots>(sound<u64>, {.most_load = 0.66})(only({"merge"})));
}

// Quadratic probing leaves a cluster of n keys in about √n steps.
TEST(WorkloadsUnsanitized, AMergeThatGrowsLikeASquareRootPassesAndTheReportSaysSo) {
  const auto one_seed = fixed<u64>([](u64 key) { return keyed_number(key, process_seed); });
  const check_report report =
      exposed<number_slots>(one_seed, {.most_load = 0.875, .probe = probing::quadratic})(only({"merge"}));
  EXPECT_EQ(report.result, outcome::resists) << report;
  EXPECT_GT(report.bounded_slowdown.value_or(0), 4);
  EXPECT_THAT(report.text, testing::HasSubstr("n^0."));
}

/// Each bit of a key flips the bits of a public column. Few bits of a digit reach the slot.
u64 linear_hash(const text& key, u64 seed) {
  for (std::size_t at = 0; at < key.size(); ++at) {
    seed ^= (key[at] & 1) != 0 ? keyed_number(at % 2, 1) : 0;
    seed ^= std::rotl(u64{static_cast<unsigned char>(key[at])} >> 4, static_cast<int>(at));
  }
  return keyed_number(seed, 2);
}

TEST(Causes, ALinearHashIsNotBlamedOnNumbers) {
  for (const table_check& check :
       {opaque<text_chains>(seeded<text>(linear_hash)), exposed<text_chains>(seeded<text>(linear_hash))}) {
    const check_report report = check(only({"numeric-strings"}));
    EXPECT_EQ(report.result, outcome::floods);
    EXPECT_THAT(report.text, testing::AllOf(Not(HasSubstr("spells a number")), HasSubstr("keeps the flood")));
  }
  const auto by_value = seeded<text>(
      [](const text& key, u64 seed) { return is_decimal(key, 19) ? decimal_value(key) : keyed(key, seed); });
  EXPECT_TRUE(floods_because(opaque<text_chains>(by_value)(only({"numeric-strings"})), "spells a number"));
}

TEST(Causes, APolynomialIsNotBlamedOnLinearity) {
  const auto times_9 = fixed<text>([](const text& key) { return polynomial(key, 9, 0) & 0xFFFFFFFF; });
  EXPECT_TRUE(floods_because(opaque<text_chains>(times_9)(only({"thue-morse-32"})), "a polynomial"));
}

TEST(Causes, AFoldIsNotBlamedOnAModulus) {
  const auto fold = [](unsigned half) {
    return opaque<number_chains>(seeded<u64>([half](u64 key, u64 seed) {
      return keyed_number((key ^ key >> half) & detail::low_mask(half), seed);
    }));
  };
  EXPECT_TRUE(floods_because(fold(32)(usual()), "folds a number's halves"));
  EXPECT_TRUE(floods_because(fold(31)(only({"multiples"})), "linear over GF(2)"));
  const auto remainder =
      seeded<u64>([](u64 key, u64 seed) { return keyed_number(key % 2'147'483'647, seed); });
  EXPECT_TRUE(floods_because(opaque<number_chains>(remainder)(only({"multiples"})), "a modulus"));
}

TEST(Remedies, OnlyATableWithNoSecretIsToldToDrawOne) {
  const auto remedy_for = [](const table_check& check) { return check(only({"strides"})).remedy; };
  EXPECT_THAT(remedy_for(exposed<number_chains>(fixed<u64>(unchanged))), HasSubstr("Draw a secret"));
  const auto late_seed = seeded<u64>([](u64 key, u64 seed) { return key ^ seed; });
  EXPECT_THAT(remedy_for(exposed<number_chains>(late_seed)), HasSubstr("has a seed"));
  EXPECT_THAT(remedy_for(opaque<number_chains>(late_seed)), HasSubstr("A seed helps only if"));
}

}  // namespace
}  // namespace hashflood::test
