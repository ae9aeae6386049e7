#include <bit>
#include <memory>

#include <gmock/gmock.h>

#include <hashflood/detail/discovery.hpp>
#include <hashflood/detail/hashes/xxh32.hpp>
#include <hashflood/detail/siphash.hpp>
#include <hashflood/detail/uniform.hpp>

#include "attacks/key_checks.hpp"

namespace hashflood::test {
namespace {

using detail::agreement;
using detail::low_mask;
using detail::splitmix_finalizer;

/// Hashes one key under an instance's secret.
using secret_string_hash = std::function<std::uint64_t(std::string_view key, std::uint64_t secret)>;
using secret_integer_hash = std::function<std::uint64_t(std::uint64_t key, std::uint64_t secret)>;

struct unknown_hash {
  secret_string_hash of_string{};
  secret_integer_hash of_integer{};
  key_rules rules{};
  std::size_t count = 500;
  bool reseeds_each_call = false;

  std::vector<std::uint64_t> values(const key_list& keys, std::uint64_t secret) const {
    std::vector<std::uint64_t> all(key_count(keys));
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i] = of_string ? of_string(std::get<string_keys>(keys)[i], secret)
                         : of_integer(detail::low_half(std::get<integer_keys>(keys)[i]), secret);
    }
    return all;
  }

  detail::discovery discover(detail::oracle_budget budget = {}) const {
    replay_source secrets(experiment_seed{99});
    const auto fresh_instance = [&]() -> detail::batch_hash {
      return [&, secret = secrets.next()](const key_list& keys) {
        EXPECT_TRUE(meet_rules(keys, rules));
        return values(keys, reseeds_each_call ? secrets.next() : secret);
      };
    };
    return detail::discover(fresh_instance, {of_string ? key_kind::string : key_kind::integer, count, rules,
                                             experiment_seed{5}, budget});
  }

  /// Expects a full set of keys that share the bits of `mask` under a secret that discovery never met.
  detail::weakness broken_as(std::string_view name, std::uint64_t mask = low_mask(64)) const {
    const detail::discovery found = discover();
    if (found.weaknesses.empty()) {
      ADD_FAILURE() << "no weakness found in place of " << name;
      return {};
    }
    const detail::weakness& best = found.weaknesses.front();
    EXPECT_EQ(best.name, name) << best.description;
    EXPECT_TRUE(best.survives_reseeding) << best.description;
    EXPECT_EQ(distinct_keys(best.keys), count) << best.description;
    EXPECT_TRUE(meet_rules(best.keys, rules));
    std::vector<std::uint64_t> shared = values(best.keys, 0x0123456789ABCDEF);
    for (std::uint64_t& value : shared) {
      value &= mask;
    }
    EXPECT_EQ(distinct_values(shared), 1) << best.description;
    return best;
  }
};

std::uint64_t horner(std::string_view key, std::uint64_t multiplier, std::uint64_t start) {
  return hash_bytes(detail::word_polynomial{{multiplier, start, low_mask(64)}}, key);
}

std::uint64_t sip(std::string_view key, std::uint64_t secret) {
  return detail::siphash<1, 3>({secret, ~secret}, key);
}

/// Each test draws its constants from the parameter. Odd ones meet an oracle that reseeds at every call.
class RandomMember : public testing::TestWithParam<unsigned> {
 protected:
  std::uint64_t draw() { return random_.next(); }
  unsigned between(unsigned least, unsigned most) {
    return least + static_cast<unsigned>(draw() % (most - least + 1));
  }

  static unknown_hash on_strings(secret_string_hash hash) {
    const std::array<std::string, 4> alphabets{"printable", "alnum", "lower", "hex"};
    return {.of_string = std::move(hash),
            .rules = {.alphabet = alphabets[GetParam() % 4], .prefix = GetParam() % 3 == 0 ? "id=" : ""},
            .reseeds_each_call = GetParam() % 2 == 1};
  }

  static unknown_hash on_integers(secret_integer_hash hash) {
    return {.of_integer = std::move(hash), .reseeds_each_call = GetParam() % 2 == 1};
  }

 private:
  replay_source random_{experiment_seed{GetParam()}};
};

INSTANTIATE_TEST_SUITE_P(Discovery, RandomMember, testing::Range(0U, 6U));

TEST_P(RandomMember, OfTheWordPolynomialsIsBroken) {
  for (const unsigned bits : {31U, 32U, 64U}) {
    const std::uint64_t a = (draw() | 1) & low_mask(bits);
    const auto found = on_strings([=](auto key, auto secret) {
                         return horner(key, a, secret) & low_mask(bits);
                       }).broken_as("polynomial");
    EXPECT_THAT(found.description,
                testing::HasSubstr(std::to_string(a) + " modulo 2^" + std::to_string(bits)));
  }
}

TEST_P(RandomMember, OfThePrimePolynomialsIsBroken) {
  const std::uint64_t prime = detail::prime_at_least(draw() >> between(1, 40));
  const std::uint64_t a = draw() % prime;
  const auto hash = [=](auto key, auto secret) {
    return hash_bytes(detail::modular_polynomial{{a, secret, low_mask(64)}, prime}, key);
  };
  EXPECT_THAT(on_strings(hash).broken_as("polynomial").description,
              testing::HasSubstr(std::to_string(a) + " modulo " + std::to_string(prime)));
}

TEST_P(RandomMember, OfTheSignedOrBackwardPolynomialsIsBroken) {
  const std::uint64_t a = draw() | 1;
  on_strings([=](auto key, auto secret) {
    return static_cast<std::uint64_t>(static_cast<std::int32_t>(horner(key, a, secret)));
  }).broken_as("polynomial");
  on_strings([=](auto key, auto secret) {
    return horner(std::string(key.rbegin(), key.rend()), a, secret);
  }).broken_as("polynomial");
}

TEST_P(RandomMember, OfTheCrcsIsBroken) {
  const std::uint64_t generator = (draw() | std::uint64_t{1} << 63) >> (GetParam() < 3 ? 0 : 32);
  on_strings([=](std::string_view key, std::uint64_t state) {
    for (const char byte : key) {
      state ^= static_cast<unsigned char>(byte);
      for (int bit = 0; bit < 8; ++bit) {
        state = state >> 1 ^ (state & 1) * generator;
      }
    }
    return state;
  }).broken_as("gf2-linear");
}

TEST_P(RandomMember, OfTheHashesThatSkipBytesIsBroken) {
  const std::size_t ends = between(8, 200);
  on_strings([=](std::string_view key, auto secret) {
    return key.size() <= 2 * ends ? sip(key, secret)
                                  : sip(key.substr(0, ends), sip(key.substr(key.size() - ends), secret));
  }).broken_as("ignored-bytes");
  on_strings([=](std::string_view key, std::uint64_t state) {
    for (std::size_t at = 0; at < key.size(); at += key.size() / ends + 1) {
      state = sip(key.substr(at, 1), state);
    }
    return state;
  }).broken_as("ignored-bytes");
}

TEST_P(RandomMember, OfTheHashesThatIgnoreCollisionsInTheirSeedIsBroken) {
  const std::uint64_t fixed = draw();
  unknown_hash hash = on_strings([=](auto key, auto secret) {
    return GetParam() < 3 ? sip(key, fixed) ^ secret : sip(key, fixed) + secret;
  });
  hash.count = 100;
  EXPECT_EQ(hash.broken_as("seed-after-hash", 0xFF).shared, agreement::low_bits);
}

TEST_P(RandomMember, OfTheMultiplicativeHashesIsBroken) {
  const std::uint64_t a = draw() | 1;
  const unsigned shift = between(32, 56);
  const auto found =
      on_integers([=](auto key, auto) { return key * a >> shift; }).broken_as("multiplicative");
  EXPECT_EQ(std::stoull(found.description.substr(found.description.find("0x")), nullptr, 16), a);
  const std::uint64_t buckets = between(100, 100'000);
  on_integers([=](auto key, auto) {
    return detail::high_half(uint128{key * a} * buckets);
  }).broken_as("multiplicative");
  on_integers([=](auto key, auto) { return key * a; }).broken_as("multiplicative", 0xFFFFF000000FFFFF);

  unknown_hash narrow = on_integers([=](auto key, auto) { return key * a >> 52; });
  narrow.rules.key_bits = 32;
  narrow.broken_as("multiplicative");
  narrow.of_integer = [=](auto key, auto) { return (key * a & low_mask(32)) >> 20; };
  narrow.broken_as("multiplicative");
}

TEST_P(RandomMember, OfTheModularHashesIsBroken) {
  const std::uint64_t modulus = (draw() >> between(32, 50)) | 1;
  on_integers([=](auto key, auto secret) {
    return (key % modulus + secret % modulus) % modulus;
  }).broken_as("modular");
  on_integers([=](auto key, auto secret) {
    return splitmix_finalizer(key % modulus ^ secret);
  }).broken_as("modular");
}

TEST_P(RandomMember, OfTheFoldsIsBroken) {
  const auto turn = static_cast<int>(between(1, 31));
  const auto fold = [=](std::uint64_t key) {
    return static_cast<std::uint32_t>(key) ^ std::rotl(static_cast<std::uint32_t>(key >> 32), turn);
  };
  on_integers([=](auto key, auto secret) { return fold(key) ^ secret; }).broken_as("gf2-linear");
  on_integers([=](auto key, auto secret) {
    return splitmix_finalizer(fold(key) + secret);
  }).broken_as("gf2-linear");
  on_integers([=](auto key, auto secret) {
    return splitmix_finalizer((key << turn << 10) + secret);
  }).broken_as("ignored-bits");
}

TEST(Discovery, SeesThroughAFinaliser) {
  unknown_hash{[](auto key, auto secret) { return splitmix_finalizer(horner(key, 33, secret)); }}.broken_as(
      "blocks-33");
  unknown_hash{[](auto key, auto secret) {
    return splitmix_finalizer(horner(key, secret | 1, secret));
  }}.broken_as("thue-morse-64");
  unknown_hash{[](auto key, auto secret) {
    return splitmix_finalizer(
        hash_bytes(detail::modular_polynomial{{48271, secret, low_mask(64)}, 2147483647}, key));
  }}.broken_as("equivalent-blocks");
  unknown_hash{.of_integer = [](auto key, auto secret) {
    return detail::murmur64_mixer(key) ^ secret;
  }}.broken_as("invert-murmur-fmix64", 0xFFFFF000000FFFFF);
}

TEST(Discovery, FindsDifferentialsAndPadding) {
  const key_rules bytes{.alphabet = "bytes"};
  unknown_hash{.of_string =
                   [](auto key, auto secret) {
                     return hash_bytes(detail::murmur3_32{static_cast<std::uint32_t>(secret)}, key);
                   },
               .rules = bytes}
      .broken_as("murmur3-32-differential");
  unknown_hash{.of_string =
                   [](std::string_view key, auto secret) {
                     return sip(key.substr(std::min(key.find_first_not_of('\0'), key.size())), secret);
                   },
               .rules = bytes}
      .broken_as("ignored-padding");
}

TEST(Discovery, ChainsBirthdaysThroughASmallState) {
  const auto narrow_then_secret = [](std::string_view key, std::uint64_t secret) {
    std::uint64_t state = 0;
    for (std::size_t at = 0; at + 4 <= key.size(); at += 4) {
      state = detail::murmur32_mixer(state + detail::load<std::uint32_t>(&key[at]));
    }
    return splitmix_finalizer(state ^ sip(key.substr(key.size() / 4 * 4), secret));
  };
  unknown_hash{.of_string = narrow_then_secret, .count = 32, .reseeds_each_call = true}.broken_as(
      "small-state");
}

TEST(Discovery, FallsBackOnSearchForAStrongHashWithNoSecret) {
  unknown_hash{.of_string = [](auto key, auto) { return sip(key, 1); }, .count = 100}.broken_as(
      "bucket-search", 0xFF);
}

TEST(Discovery, KeysForASecretMultiplierDoNotSurviveReseeding) {
  const unknown_hash hash{.of_integer = [](auto key, auto secret) { return key * (secret | 1) >> 40; }};
  const detail::discovery found = hash.discover();
  ASSERT_FALSE(found.weaknesses.empty());
  EXPECT_EQ(found.weaknesses.front().name, "multiplicative");
  EXPECT_FALSE(found.weaknesses.front().survives_reseeding);
}

TEST(Discovery, ClaimsNothingAgainstSipHashWithASecretKey) {
  for (const unsigned bits : {64U, 32U, 8U, 1U}) {
    const bool each_call = bits == 32;
    const unknown_hash strings{
        .of_string = [=](auto key, auto secret) { return sip(key, secret) & low_mask(bits); },
        .reseeds_each_call = each_call};
    const unknown_hash integers{.of_integer = [=](auto key, auto secret) {
      return detail::siphash<1, 3>({secret, 1}, key) & low_mask(bits);
    }};
    for (const unknown_hash& hash : {strings, integers}) {
      const detail::discovery found = hash.discover();
      EXPECT_TRUE(found.seeded);
      EXPECT_EQ(found.value_bits, bits);
      EXPECT_TRUE(found.weaknesses.empty()) << found.weaknesses.front().description;
    }
  }
}

TEST(Discovery, KeepsToItsBudget) {
  const unknown_hash hash{[](auto key, auto) { return sip(key, 1); }};
  EXPECT_LE(hash.discover({.queries = 3000}).queries, 3000);
  EXPECT_LE(hash.discover({.calls = 5}).calls, 5);
  EXPECT_THROW(hash.discover({.calls = 1}), input_error);
}

TEST(Discovery, SurvivesRulesThatLeaveNextToNoKeys) {
  for (const key_rules& rules : {key_rules{.alphabet = "a", .max_length = 40}, key_rules{.max_length = 1},
                                 key_rules{.max_length = 2, .prefix = "ab"}}) {
    EXPECT_TRUE((unknown_hash{.of_string = sip, .rules = rules}.discover().weaknesses.empty()));
  }
  for (const unsigned bits : {1U, 2U, 8U}) {
    const auto hash = [](std::uint64_t key, std::uint64_t secret) {
      return detail::siphash<1, 3>({secret, 1}, key);
    };
    EXPECT_TRUE(
        (unknown_hash{.of_integer = hash, .rules = {.key_bits = bits}}.discover().weaknesses.empty()));
  }
}

TEST(Discovery, RefusesAHashThatLosesKeys) {
  const auto lossy = []() -> detail::batch_hash {
    return [](const key_list&) { return std::vector<std::uint64_t>(1); };
  };
  EXPECT_THROW(detail::discover(lossy, {.count = 10}), measurement_error);
}

TEST(OracleSearch, FillsABucketUnderEachRule) {
  for (const key_kind kind : {key_kind::integer, key_kind::string}) {
    const auto hash = make_hash("siphash13", {.keys = kind});
    const detail::batch_hash oracle = [&](const key_list& keys) { return hash_all(*hash, keys); };
    const key_rules rules{.key_bits = 40, .alphabet = "hex", .prefix = "k"};
    const auto expect_shared = [&](detail::bucket_rule rule, auto bucket_of) {
      const key_list keys = detail::search_bucket(oracle, rule, {kind, 200, rules});
      std::vector<std::uint64_t> buckets = oracle(keys);
      std::transform(buckets.begin(), buckets.end(), buckets.begin(), bucket_of);
      EXPECT_EQ(distinct_keys(keys), 200);
      EXPECT_EQ(distinct_values(buckets), 1);
      EXPECT_TRUE(meet_rules(keys, rules));
    };
    expect_shared(detail::bucket_rule::modulo(257), [](std::uint64_t value) { return value % 257; });
    expect_shared(detail::bucket_rule::low_bits(8), [](std::uint64_t value) { return value & 255; });
    expect_shared(detail::bucket_rule::top_bits(8), [](std::uint64_t value) { return value >> 56; });
    EXPECT_LT(key_count(detail::search_bucket(oracle, detail::bucket_rule::low_bits(8),
                                              {kind, 200, rules, experiment_seed{0}, {.queries = 2560}})),
              30);
  }
}

}  // namespace
}  // namespace hashflood::test
