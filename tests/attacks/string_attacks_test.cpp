#include <gmock/gmock.h>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/blind_keys.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/detail/hashes/word_hashes.hpp>

#include "attacks/key_checks.hpp"

namespace hashflood::test {
namespace {

using detail::block_function;
using testing::HasSubstr;

testing::AssertionResult floods(const fixed_hash& hash, const craft_request& request) {
  try {
    return is_flood(craft_keys(hash, request).keys, hash, request.count, request.rules)
           << " by " << request.attack;
  } catch (const input_error& refusal) {
    return testing::AssertionFailure() << refusal.what();
  }
}

TEST(StringAttacks, TenThousandShortAlphanumericKeysCollide) {
  for (const std::string_view name : {"java-string", "djb33", "crc32", "xxh32", "murmur3-32", "fnv1a-32",
                                      "fnv1-32", "one-at-a-time", "sdbm"}) {
    EXPECT_TRUE(floods(*make_hash(name), {10'000, {.alphabet = "alnum", .max_length = 20}}));
  }
}

TEST(StringAttacks, EveryAttackFloodsEveryHashThatItAppliesTo) {
  const key_rules rules{.alphabet = "bytes", .min_length = 30, .prefix = "user:", .suffix = ".js"};
  const std::vector<detail::attack_entry> attacks = detail::attacks_for(detail::attack_use::generate);
  std::set<std::string_view> used;
  for (const detail::hash_entry& entry : detail::hash_catalogue()) {
    const auto hash = make_hash(entry.name, {.buckets = 1000});
    for (const detail::attack_entry& attack : attacks) {
      const bool takes_seconds = attack.name == "birthday" && hash->value_bits() == 64;
      if (attack.kind.value_or(entry.kind) == entry.kind && attack.for_hash->applies(*hash) &&
          !takes_seconds) {
        EXPECT_TRUE(
            floods(*hash, {.count = 5, .rules = rules, .attack = std::string(attack.name), .bucket = 123}));
        used.insert(attack.name);
      }
    }
  }
  EXPECT_EQ(used.size(), attacks.size());
}

TEST(StringAttacks, MeetRandomRules) {
  replay_source random(experiment_seed{3});
  for (const std::string_view name :
       {"java-string", "djb33", "fnv1a-32", "crc32", "murmur2-32", "murmur3-32", "xxh32"}) {
    for (const char* alphabet : {"printable", "alnum", "lower", "hex", "digits"}) {
      const key_rules rules{.alphabet = alphabet,
                            .min_length = random.next() % 90,
                            .prefix = std::string(random.next() % 21, '/'),
                            .suffix = std::string(random.next() % 40, '.')};
      EXPECT_TRUE(floods(*make_hash(name, {.start = random.next() >> 32}),
                         {.count = 7, .rules = rules, .seed = experiment_seed{random.next()}}));
    }
  }
}

TEST(StringAttacks, Xxh32CollidesAtEveryFixedLength) {
  for (std::size_t length = 8; length <= 70; ++length) {
    const key_rules rules{.min_length = length,
                          .max_length = length,
                          .prefix = length > 20 ? "p" : "",
                          .suffix = length > 20 ? "s" : ""};
    EXPECT_TRUE(floods(*make_hash("xxh32", {.start = length}), {20, rules, "invert-block"}));
  }
}

TEST(StringAttacks, BreakRandomPolynomials) {
  replay_source random(experiment_seed{4});
  for (const char* alphabet : {"printable", "lower", "digits", "ACGT"}) {
    const craft_request request{300, {.alphabet = alphabet}};
    const std::uint64_t prime = detail::prime_at_least(random.next() >> random.next() % 40);
    EXPECT_TRUE(
        floods(*make_hash("polynomial", {.multiplier = random.next() | 1, .start = random.next()}), request));
    EXPECT_TRUE(floods(*make_hash("polynomial", {.multiplier = random.next() << 1}), request));
    EXPECT_TRUE(floods(
        *make_hash("polynomial", {.multiplier = random.next(), .start = random.next(), .modulus = prime}),
        request));
    for (const std::string_view name : {"division", "multiplication", "linear"}) {
      EXPECT_TRUE(floods(*make_hash(name, {.buckets = prime, .keys = key_kind::string}), request));
    }
  }
}

TEST(StringAttacks, Fnv64CollidesInItsWholeValueOrInItsLowHalf) {
  for (const char* alphabet : {"printable", "alnum", "lower"}) {
    EXPECT_TRUE(floods(*make_hash("fnv1a-64"),
                       {.count = 1000, .rules = {.alphabet = alphabet, .prefix = "id"}, .budget = 0}));
  }
  EXPECT_TRUE(
      floods(*make_hash("fnv1a-64", {.buckets = std::uint64_t{1} << 32}), {100, {.alphabet = "digits"}}));
}

TEST(StringAttacks, TheCheapestThatFitsIsChosen) {
  const craft_request request{100, {.alphabet = "lower"}};
  EXPECT_EQ(craft_keys(*make_hash("java-string", {.buckets = 1000}), request).attack, "equivalent-blocks");
  EXPECT_EQ(craft_keys(*make_hash("murmur3-32", {.buckets = 1000}), request).attack, "invert-block");
  EXPECT_EQ(craft_keys(*make_hash("libstdc++-string", {.buckets = 1000}), request).attack, "bucket-search");
  EXPECT_EQ(craft_keys(*make_hash("libstdc++-string"), {100, {.alphabet = "bytes"}}).attack, "differential");
}

TEST(StringAttacks, NameTheRuleInTheWay) {
  using testing::HasSubstr;
  EXPECT_THAT(refusal_of(*make_hash("java-string"), {100'000, {.alphabet = "alnum", .max_length = 5}}),
              HasSubstr("--max-length 5"));
  EXPECT_THAT(refusal_of(*make_hash("djb33"), {10, {.alphabet = "a"}}), HasSubstr("--alphabet 'a'"));
  EXPECT_THAT(refusal_of(*make_hash("murmur3-32"), {10, {}, "differential"}),
              HasSubstr("--alphabet 'printable'"));
  EXPECT_THAT(refusal_of(*make_hash("libstdc++-string"), {10, {.alphabet = "digits"}}),
              HasSubstr("past --budget"));
  EXPECT_THAT(refusal_of(*make_hash("sha256"), {2}), HasSubstr("give --buckets"));
  EXPECT_THAT(
      refusal_of(*make_hash("sha256", {.buckets = 1}), {111, {.alphabet = "digits", .max_length = 2}}),
      HasSubstr("only 110 keys"));
  EXPECT_THAT(refusal_of(*make_hash("crc32"), {2, {}, "thue-morse"}), HasSubstr("these do: gf2-kernel"));
  EXPECT_THAT(refusal_of(*make_hash("crc32"), {2, {}, "guess"}), HasSubstr("valid names"));
}

TEST(Searches, GiveTheSameKeysWhateverTheThreads) {
  const auto expect_same = [](const fixed_hash& hash, craft_request request) {
    request.threads = 1;
    const key_list keys = craft_keys(hash, request).keys;
    EXPECT_TRUE(is_flood(keys, hash, request.count));
    request.threads = 5;
    EXPECT_TRUE(keys == craft_keys(hash, request).keys);
    request.seed = experiment_seed{1};
    EXPECT_FALSE(keys == craft_keys(hash, request).keys);
  };
  expect_same(*make_hash("sha256", {.buckets = 1024}), {100});
  expect_same(*make_hash("siphash24", {.buckets = 1009, .key = "0123456789abcdef"}), {300});
  expect_same(*make_hash("siphash13", {.buckets = 1009, .keys = key_kind::integer}), {300});
  expect_same(*make_hash("fnv1a-64", {.buckets = std::uint64_t{1} << 42}), {2, {}, "birthday"});
}

TEST(Searches, KeysForOneSipHashKeySpreadUnderAnother) {
  const key_list keys = craft_keys(*make_hash("siphash13", {.buckets = 256}), {256}).keys;
  EXPECT_GT(
      distinct_values(hash_all(*make_hash("siphash13", {.buckets = 256, .key = "another SipKey!!"}), keys)),
      140);
}

TEST(Searches, ReportProgressAndStopAtTheBudget) {
  const auto hash = make_hash("siphash13", {.buckets = 1000});
  std::uint64_t done = 0;
  craft_keys(*hash, {.count = 50, .progress = [&](std::string_view, std::uint64_t found, std::uint64_t) {
                       done = found;
                     }});
  EXPECT_EQ(done, 50);
  EXPECT_THAT(refusal_of(*hash, {.count = 50, .budget = 10'000}), HasSubstr("past --budget 10000"));
  EXPECT_THAT(refusal_of(*hash, {.count = 50, .rules = {.max_length = 3}, .budget = 10'000}),
              HasSubstr("--budget 10000 ran out"));
}

/// The most values that the keys fall on, over random seeds.
std::size_t most_values(const string_keys& keys, std::string_view name, hash_parameters parameters = {}) {
  replay_source random(experiment_seed{6});
  std::size_t most = 0;
  for (int trial = 0; trial < 20; ++trial) {
    parameters.start = random.next() >> 32;
    most = std::max(most, distinct_values(hash_all(*make_hash(name, parameters), keys)));
  }
  return distinct_keys(keys) == 200 ? most : 0;
}

TEST(BlindKeys, CollideUnderEverySeed) {
  const detail::blind_request any_bytes{200, {.alphabet = "bytes", .prefix = "k", .suffix = "!"}};
  EXPECT_EQ(most_values(differential_keys(block_function::murmur2_32, any_bytes), "murmur2-32"), 1);
  EXPECT_EQ(most_values(differential_keys(block_function::murmur2_64, any_bytes), "libstdc++-string"), 1);
  EXPECT_EQ(most_values(differential_keys(block_function::murmur3_32, any_bytes), "murmur3-32"), 1);
  EXPECT_EQ(most_values(detail::differential_keys(block_function::xxh32, {200}), "xxh32"), 1);
  EXPECT_THAT(
      most_values(detail::differential_keys(block_function::xxh32, {200, {.max_length = 20}}), "xxh32"),
      testing::AllOf(testing::Ge(1), testing::Le(4)));
  EXPECT_EQ(most_values(detail::differential_keys(block_function::xxh32, {200}), "murmur3-32"), 200);

  const std::array generators{detail::crc32_generator, detail::crc32c_generator};
  const string_keys both_crcs =
      detail::crc_kernel_keys(generators, {200, {.alphabet = "alnum", .max_length = 20}});
  EXPECT_EQ(most_values(both_crcs, "crc32"), 1);
  EXPECT_EQ(most_values(both_crcs, "crc32c"), 1);
}

TEST(BlindKeys, CollideUnderManyMultipliersAtOnce) {
  const std::array<std::uint64_t, 4> multipliers{31, 33, 131, 65599};
  const string_keys blocks = detail::equivalent_block_keys(multipliers, uint128{1} << 32, {200});
  const string_keys thue_morse = detail::thue_morse_keys(32, {200});
  for (const std::uint64_t multiplier : multipliers) {
    EXPECT_EQ(most_values(blocks, "polynomial", {.multiplier = multiplier}), 1);
    EXPECT_EQ(most_values(thue_morse, "polynomial", {.multiplier = multiplier * multiplier % 100'003 | 1}),
              1);
  }
  EXPECT_EQ(thue_morse.front().size(), 2 * 128);
}

TEST(BlindKeys, MixerPreimagesShareTheChosenBits) {
  for (const detail::mixer& mix : detail::known_mixers()) {
    const auto varying_bits = [&](detail::shared_bits shared) {
      const integer_keys keys = mixer_preimages(mix, shared, {256});
      std::uint64_t varying = 0;
      for (const uint128 key : keys) {
        varying |= mix(detail::low_half(key)) ^ mix(detail::low_half(keys.front()));
      }
      return distinct_keys(keys) == 256 ? varying : 0;
    };
    EXPECT_EQ(varying_bits(detail::shared_bits::top), 0xFF) << mix.name;
    EXPECT_EQ(varying_bits(detail::shared_bits::low), std::uint64_t{0xFF} << (mix.bits - 8)) << mix.name;
    EXPECT_EQ(varying_bits(detail::shared_bits::both), std::uint64_t{0xFF} << (mix.bits - 8) / 2) << mix.name;
  }
}

TEST(BlindKeys, FoldedProductKeysShareAPlaceFirstAndThenATag) {
  const auto varying_bits = [](unsigned key_bits) {
    const integer_keys keys = folded_product_keys(detail::boost_mulx, {8000, {.key_bits = key_bits}});
    EXPECT_EQ(distinct_keys(keys), 8000);
    std::uint64_t varying = 0;
    for (const uint128 key : keys) {
      varying |= detail::boost_mulx(detail::low_half(key)) ^ detail::boost_mulx(detail::low_half(keys[0]));
    }
    return varying;
  };
  EXPECT_EQ(varying_bits(64) & 0xFFFF'8000'0000'00FF, 0);
  EXPECT_EQ(varying_bits(32) & 0xFFF8'0000'0000'0000, 0);
}

TEST(BlindKeys, AreDistinctAndWithinAnyRules) {
  const std::array rule_sets{key_rules{.alphabet = "bytes"},
                             key_rules{.key_bits = 31, .alphabet = "hex", .max_length = 24, .prefix = "ab"},
                             key_rules{.key_bits = 1, .alphabet = "a", .max_length = 3}};
  for (const key_rules& rules : rule_sets) {
    detail::key_recipes recipes =
        detail::mixer_recipes({.bits = rules.key_bits.value_or(64), .rules = rules}, experiment_seed{0});
    for (const detail::attack_entry& attack : detail::attacks_for(detail::attack_use::check)) {
      if (const auto& craft = attack.for_subject->collides_under_every_seed) {
        recipes.push_back({std::string(attack.name), [=](std::size_t count) {
                             return craft({count, rules});
                           }});
      }
    }
    for (const detail::key_recipe& recipe : recipes) {
      const key_list keys = recipe.make(8);
      EXPECT_EQ(distinct_keys(keys), rules.alphabet == "bytes" ? 8 : key_count(keys)) << recipe.label;
      EXPECT_TRUE(meet_rules(keys, rules)) << recipe.label;
    }
  }
}

// The budget is far below the 2^32 tries of a search.
TEST(StringAttacks, ReachAChosenWholeValueByInversion) {
  for (const char* name : {"java-string", "djb33", "fnv1a-32", "crc32", "murmur2-32", "murmur3-32", "xxh32",
                           "fnv1-32", "one-at-a-time", "libstdc++-string"}) {
    const auto hash = make_hash(name);
    for (const key_rules& rules :
         {key_rules{}, key_rules{.alphabet = "alnum", .prefix = "id=", .suffix = ".html"}}) {
      for (const std::uint64_t count : {1U, 20U}) {
        const key_list keys =
            craft_keys(*hash, {.count = count, .rules = rules, .bucket = count - 1, .budget = 20'000'000})
                .keys;
        EXPECT_TRUE(is_flood(keys, *hash, count, rules));
        EXPECT_EQ(hash_all(*hash, keys).front(), count - 1) << name;
      }
    }
  }
}

// Python's hashlib puts 23 of these 11,110 keys in the fullest bucket.
TEST(BucketSearch, TakesTheFullestBucketOfFewCandidates) {
  const auto hash = make_hash("sha256", {.buckets = 1024});
  const key_rules rules{.alphabet = "digits", .max_length = 4};
  EXPECT_TRUE(floods(*hash, {23, rules}));
  EXPECT_THAT(refusal_of(*hash, {24, rules}), HasSubstr("only 23 keys"));
}

}  // namespace
}  // namespace hashflood::test
