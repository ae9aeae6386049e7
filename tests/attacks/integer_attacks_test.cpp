#include <map>
#include <unordered_map>
#include <unordered_set>

#include <gmock/gmock.h>

#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/detail/live_table.hpp>

#include "attacks/key_checks.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;

/// Holds an attack against trying every key: it must find all of a bucket, and count them when asked for
/// more.
void expect_whole_bucket(const fixed_hash& hash, unsigned key_bits, std::uint64_t bucket) {
  integer_keys all(std::size_t{1} << key_bits);
  std::iota(all.begin(), all.end(), 0U);
  const std::vector<std::uint64_t> values = hash_all(hash, all);
  std::erase_if(all, [&](uint128 key) { return values[static_cast<std::size_t>(key)] != bucket; });

  craft_request request{.count = all.size(), .rules = {.key_bits = key_bits}, .bucket = bucket};
  auto keys = std::get<integer_keys>(craft_keys(hash, request).keys);
  std::sort(keys.begin(), keys.end());
  EXPECT_TRUE(keys == all);
  ++request.count;
  EXPECT_THAT(refusal_of(hash, request),
              testing::ContainsRegex("(^|only )" + std::to_string(all.size()) + " "));
}

TEST(IntegerAttacks, FindExactlyTheKeysOfAChosenBucket) {
  replay_source random(experiment_seed{1});
  for (int trial = 0; trial < 400; ++trial) {
    const std::uint64_t buckets = 1 + random.next() % (trial % 2 == 0 ? 8 : 300);
    const unsigned word_bits = std::array{4U, 8U, 10U, 32U, 64U}[random.next() % 5];
    const std::uint64_t multiplier = random.next() << random.next() % 4 & detail::low_mask(word_bits);
    const auto key_bits = static_cast<unsigned>(1 + random.next() % 11);
    const std::uint64_t bucket = random.next() % buckets;
    SCOPED_TRACE(testing::Message() << "m " << buckets << ", w " << word_bits << ", a " << multiplier
                                    << ", B " << key_bits << ", bucket " << bucket);
    expect_whole_bucket(*make_hash("multiplication", {buckets, multiplier, word_bits}), key_bits, bucket);
    expect_whole_bucket(*make_hash("linear", {buckets, multiplier}), key_bits, bucket);
    for (const std::string_view name : {"division", "identity", "xor-fold"}) {
      expect_whole_bucket(*make_hash(name, {.buckets = buckets, .word_bits = word_bits}), key_bits, bucket);
    }
    expect_whole_bucket(*make_hash("splitmix64", {.buckets = buckets}), key_bits, bucket);
  }
}

TEST(IntegerAttacks, FloodEveryIntegerHashWithoutSearch) {
  for (const detail::hash_entry& entry : detail::hash_catalogue()) {
    for (const std::uint64_t buckets : {1U, 65'536U, 1'000'003U}) {
      if (entry.kind == key_kind::integer) {
        const auto hash = make_hash(entry.name, {.buckets = buckets});
        // A bucket cannot hold more keys of 32 bits than exist.
        const auto count = static_cast<std::size_t>(
            std::min<uint128>(20'000, detail::wide_mask(hash->key_bits()) / buckets));
        EXPECT_TRUE(is_flood(craft_keys(*hash, {.count = count, .bucket = buckets / 2, .budget = 0}).keys,
                             *hash, count));
      }
    }
  }
}

TEST(IntegerAttacks, DoNotOverflowAtTheLargestSizes) {
  constexpr std::uint64_t top = ~std::uint64_t{0};
  const key_rules wide{.key_bits = 128};
  for (const std::string_view name : {"division", "linear", "multiplication", "boost-mixer", "identity"}) {
    for (const std::uint64_t buckets : {std::uint64_t{1}, top / 2 + 2, top}) {
      const auto hash = make_hash(name, {.buckets = buckets});
      EXPECT_TRUE(is_flood(craft_keys(*hash, {.count = 100, .rules = wide, .bucket = buckets - 1}).keys,
                           *hash, 100, wide));
    }
  }
  EXPECT_THAT(refusal_of(*make_hash("division", {.buckets = top}), {.count = 3}), HasSubstr("only 2 "));
  EXPECT_THAT(refusal_of(*make_hash("cpython-int"), {.count = 10, .rules = {.key_bits = 64}}),
              HasSubstr("only 9 "));
  EXPECT_THAT(refusal_of(*make_hash("splitmix64"), {.count = 2}), HasSubstr("give --buckets"));
  EXPECT_THAT(refusal_of(*make_hash("division", {.buckets = 7}), {.count = 2, .bucket = 7}),
              HasSubstr("must be below --buckets"));
}

TEST(IntegerAttacks, UseTheFullestBucketOfNarrowKeys) {
  const auto hash = make_hash("multiplication", {.buckets = 100, .multiplier = 0x0123456789ABCDEF});
  integer_keys all(1024);
  std::iota(all.begin(), all.end(), 0U);
  std::map<std::uint64_t, std::size_t> sizes;
  std::size_t fullest = 0;
  for (const std::uint64_t bucket : hash_all(*hash, all)) {
    fullest = std::max(fullest, ++sizes[bucket]);
  }
  const key_rules narrow{.key_bits = 10};
  EXPECT_TRUE(is_flood(craft_keys(*hash, {fullest, narrow}).keys, *hash, fullest, narrow));
  EXPECT_THAT(refusal_of(*hash, {fullest + 1, narrow}), HasSubstr("only " + std::to_string(fullest) + " "));
}

TEST(IntegerAttacks, InvertAMixerForNarrowKeys) {
  const auto hash = make_hash("murmur-finalizer", {.buckets = 1 << 30});
  const key_rules narrow{.key_bits = 56};
  const crafted_keys crafted = craft_keys(*hash, {500, narrow});
  EXPECT_EQ(crafted.attack, "invert-mixer");
  EXPECT_TRUE(is_flood(crafted.keys, *hash, 500, narrow));
}

TEST(IntegerAttacks, FloodEveryBucketOfAFoldedProduct) {
  for (const std::uint64_t buckets : {1U, 2U, 3U, 64U, 100U}) {
    const auto hash = make_hash("boost-mulx", {.buckets = buckets});
    for (std::uint64_t bucket = 0; bucket < buckets; ++bucket) {
      for (const unsigned bits : {16U, 32U, 64U, 128U}) {
        const key_rules rules{.key_bits = bits};
        const crafted_keys crafted = craft_keys(*hash, {.count = 100, .rules = rules, .bucket = bucket});
        EXPECT_EQ(crafted.attack, "folded-interval");
        EXPECT_TRUE(is_flood(crafted.keys, *hash, 100, rules));
      }
    }
  }
  EXPECT_THAT(refusal_of(*make_hash("boost-mulx"), {.count = 2}), HasSubstr("needs --buckets"));
  EXPECT_THAT(refusal_of(*make_hash("boost-mulx", {.buckets = ~std::uint64_t{0}}), {.count = 2}),
              HasSubstr("lower --buckets"));
}

TEST(IntegerAttacks, ASecretMultiplierIsNoDefense) {
  const key_list unknown =
      craft_keys(*make_hash("linear", {.buckets = 900}), {.count = 50, .bucket = 7}).keys;
  const key_list chosen =
      craft_keys(*make_hash("linear", {900, 30}), {.count = 50, .attack = "any-multiplier"}).keys;
  for (std::uint64_t a = 0; a < 900; a += 7) {
    EXPECT_TRUE(is_flood(unknown, *make_hash("linear", {900, a}), 50));
    EXPECT_TRUE(is_flood(chosen, *make_hash("linear", {900, a}), 50));
  }
}

TEST(IntegerAttacks, StreamInSmallBatches) {
  std::uint64_t keys = 0;
  stream_keys(*make_hash("multiplication", {.buckets = 1000}), {.count = 1'000'001},
              [&](const key_list& batch) {
                EXPECT_LE(key_count(batch), 4096);
                keys += key_count(batch);
              });
  EXPECT_EQ(keys, 1'000'001);
}

template <class Set>
std::size_t longest_chain(const integer_keys& keys) {
  Set table;
  for (const uint128 key : keys) {
    table.insert(static_cast<typename Set::key_type>(key));
  }
  return table.bucket_size(table.bucket(*table.begin()));
}

TEST(LiveTable, PutsEveryKeyInOneChainOfTheStandardContainer) {
  for (const std::size_t count : {1U, 13U, 14U, 2000U}) {
    EXPECT_EQ(longest_chain<std::unordered_set<std::uint64_t>>(
                  detail::craft_for_table<std::unordered_map<std::uint64_t, int>>(count)),
              count);
    EXPECT_EQ(longest_chain<std::unordered_set<int>>(detail::craft_for_table<std::unordered_set<int>>(count)),
              count);
  }
  EXPECT_THROW(detail::craft_for_table<std::unordered_set<std::uint16_t>>(1000), input_error);
}

TEST(LiveTable, KeysAlsoCollideBeforeTheLastRehash) {
  integer_keys keys = detail::craft_for_table<std::unordered_set<std::uint64_t>>(2000);
  keys.resize(1000);
  EXPECT_EQ(longest_chain<std::unordered_set<std::uint64_t>>(keys), 1000);
}

}  // namespace
}  // namespace hashflood::test
