// The hashes that multiply two words of a key, against the real libraries, and the keys that zero a product.
#include <bit>
#include <functional>
#include <tuple>

#include <gmock/gmock.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/hashes/structure.hpp>

#include "attacks/key_checks.hpp"

#if HASHFLOOD_HAVE_ABSEIL
#include <absl/hash/hash.h>
#endif
#if HASHFLOOD_HAVE_RAPIDHASH
#include <rapidhash.h>
#endif
#if HASHFLOOD_HAVE_WYHASH
#include <wyhash.h>
#endif
#if HASHFLOOD_HAVE_XXHASH
#include <xxhash.h>
#endif

namespace hashflood::test {
namespace {

constexpr std::array product_hashes{"wyhash", "wyhash-4.3", "rapidhash", "xxh3", "abseil-string"};
constexpr std::array<std::uint64_t, 3> product_seeds{0, 1, 0xFEDCBA9876543210};

/// One key of each length up to 2,200, which is past two of XXH3's blocks and two of Abseil's chunks.
string_keys keys_of_every_length() {
  string_keys keys;
  for (std::size_t length = 0; length <= 2200; ++length) {
    std::string& key = keys.emplace_back(length, '\0');
    for (std::size_t i = 0; i < length; ++i) {
      key[i] = static_cast<char>((i * i * 7 + i * 131 + length) % 251 + 3);
    }
  }
  return keys;
}

// Each digest is d·31 + value over a range of lengths, from the library that the hash's source file names.
TEST(ProductHashes, MatchPinnedValuesAtEveryLength) {
  struct pinned {
    const char* name;
    std::uint64_t seed;
    std::array<std::uint64_t, 4> digests;
  };
  constexpr std::array<std::size_t, 4> last_lengths{16, 128, 240, 2200};
  const key_list keys = keys_of_every_length();
  for (const pinned& row : std::initializer_list<pinned>{
           {"wyhash", 0, {0x6091163A3DCAE583, 0x8ACE5133AD336453, 0xCA62FBC58F11D1DF, 0x9C251EA48CE89528}},
           {"wyhash",
            0xFEDCBA9876543210,
            {0xEB7DB5D5006D34D8, 0xC89A0F474AEBF8CE, 0xB8E482AFC315D862, 0x52E3DDE4B0798927}},
           {"wyhash-4.3",
            0,
            {0x4CB95C6D3F5A9BFE, 0xBD3CE9554A7FD740, 0xCAB5A7E16772E472, 0x91E38E647D0909AD}},
           {"wyhash-4.3",
            0xFEDCBA9876543210,
            {0x82ABC377AE3E1FF2, 0x435A66A407155C18, 0x5463D508D3F02773, 0xA6CA4E3CA7C21B34}},
           {"rapidhash", 0, {0x47A5E1E4F92F5973, 0xAE7F827831EB593E, 0x4DA647702B7D38C2, 0xEBCCCCA0592CBE13}},
           {"rapidhash",
            0xFEDCBA9876543210,
            {0xD6E5FE51ED650316, 0x06F6D3F03FEDCDF1, 0xBC5D9C5B50A31B9A, 0x08A14921E4B16643}},
           {"xxh3", 0, {0x1A8B8CA0F623F3F9, 0x9AE66EF4CA7C782E, 0xEA4D129CB2BF296B, 0x3783768834D25241}},
           {"xxh3",
            0xFEDCBA9876543210,
            {0x4DB5A246E73BDFFE, 0x0F61110CEE226B00, 0x4783386EA391FE5E, 0x3BA9D46E033B2FAE}},
           {"abseil-string",
            0x55D0DD31ADA8,
            {0x5C04FB6D87F2F742, 0x15FB4BC3C11001E8, 0xCC24C48DC839D547, 0x47D23259F8F0483E}},
           {"abseil-string",
            0x56372B3A3DA8,
            {0xA1ACE72F823792E7, 0x7B462DC4A293A1B0, 0xC291898330F0229B, 0x88D6FAC18710BBD7}},
       }) {
    const std::vector<std::uint64_t> values = hash_all(*make_hash(row.name, {.start = row.seed}), keys);
    std::array<std::uint64_t, 4> digests{};
    for (std::size_t length = 0, range = 0; length < values.size(); ++length) {
      range += length > last_lengths[range] ? 1U : 0U;
      digests[range] = digests[range] * 31 + values[length];
    }
    EXPECT_EQ(digests, row.digests) << row.name << " with the seed " << row.seed;
  }
}

string_keys zeroing_keys(const char* name, std::uint64_t seed, std::size_t min_length = 1) {
  const craft_request request{1000, {.alphabet = "bytes", .min_length = min_length}, "zero-product"};
  return std::get<string_keys>(craft_keys(*make_hash(name, {.start = seed}), request).keys);
}

/// The library agrees at every length, and has one value for the keys that are crafted for `assumed_seed`.
[[maybe_unused]] void confirm_product_hash(const char* name, std::uint64_t seed, std::uint64_t assumed_seed,
                                           const std::function<std::uint64_t(const std::string&)>& real) {
  const auto real_values = [&](const string_keys& keys) {
    std::vector<std::uint64_t> values(keys.size());
    std::transform(keys.begin(), keys.end(), values.begin(), real);
    return values;
  };
  const string_keys ordinary = keys_of_every_length();
  EXPECT_TRUE(real_values(ordinary) == hash_all(*make_hash(name, {.start = seed}), ordinary)) << seed;
  for (const std::size_t min_length : {1U, 100U, 200U, 1500U}) {
    const string_keys keys = zeroing_keys(name, assumed_seed, min_length);
    EXPECT_EQ(distinct_keys(keys), 1000);
    EXPECT_EQ(distinct_values(real_values(keys)), 1) << "seed " << seed << ", length " << min_length;
  }
}

TEST(ProductHashes, RealWyhash) {
#if defined(wyhash_final_version) || defined(wyhash_final_version_4_3)
#ifdef wyhash_final_version_4_3
  const char* name = "wyhash-4.3";
#else
  const char* name = "wyhash";
#endif
  for (const std::uint64_t seed : product_seeds) {
    confirm_product_hash(
        name, seed, 0, [seed](const std::string& key) { return wyhash(key.data(), key.size(), seed, _wyp); });
  }
#else
  GTEST_SKIP() << "neither version of wyhash is installed";
#endif
}

TEST(ProductHashes, RealRapidhash) {
#if HASHFLOOD_HAVE_RAPIDHASH
  for (const std::uint64_t seed : product_seeds) {
    confirm_product_hash("rapidhash", seed, 0, [seed](const std::string& key) {
      return rapidhash_withSeed(key.data(), key.size(), seed);
    });
  }
#else
  GTEST_SKIP() << "HASHFLOOD_RAPIDHASH_HEADERS is not set";
#endif
}

TEST(ProductHashes, RealXxh3) {
#if HASHFLOOD_HAVE_XXHASH && XXH_VERSION_NUMBER >= 800
  for (const std::uint64_t seed : product_seeds) {
    confirm_product_hash("xxh3", seed, seed, [seed](const std::string& key) {
      return XXH3_64bits_withSeed(key.data(), key.size(), seed);
    });
  }
#else
  GTEST_SKIP() << "libxxhash 0.8 or later is not installed";
#endif
}

TEST(ProductHashes, RealAbseil) {
#if defined(ABSL_LTS_RELEASE_VERSION) && ABSL_LTS_RELEASE_VERSION == 20220623 && defined(__x86_64__)
  // An empty tuple mixes nothing in, so its hash is the seed.
  const std::uint64_t seed = absl::Hash<std::tuple<>>()({});
  confirm_product_hash("abseil-string", seed, 0, absl::Hash<std::string>());
#else
  GTEST_SKIP() << "Abseil 20220623 for x86-64 is not installed";
#endif
}

/// Whether a key with the product's constants keeps its value when every free byte changes.
bool ignores_free_bytes(const fixed_hash& hash, const detail::zero_product& product, std::size_t length) {
  std::string key(length, 'k');
  for (const detail::key_constant& constant : product.constants) {
    key.replace(constant.offset, constant.bytes, std::bit_cast<std::array<char, 8>>(constant.value).data(),
                constant.bytes);
  }
  std::string changed = key;
  for (std::size_t at = product.free_begin; at < product.free_end; ++at) {
    changed.at(at + product.twin_distance) = 'j';
    changed.at(at) = 'l';
  }
  return distinct_values(hash_all(hash, string_keys{key, changed})) == 1;
}

TEST(ZeroProduct, EveryProductThatAFormNamesIsZero) {
  for (const char* name : product_hashes) {
    const auto hash = make_hash(name, {.start = product_seeds.back()});
    const auto form = std::get<detail::zero_product_form>(detail::structure_of(*hash));
    for (std::size_t length = 1; length <= 1250; length = length == 350 ? 1000 : length + 1) {
      std::size_t products = 0;
      for (std::size_t offset = 0; offset < length; ++offset) {
        if (const auto product = form.product_at(length, offset, form.seed);
            product.free_begin < product.free_end) {
          ASSERT_TRUE(ignores_free_bytes(*hash, product, length))
              << name << ", " << offset << " of " << length;
          ++products;
        }
      }
      ASSERT_TRUE(products > 0 || length <= 16) << name << ", " << length;
    }
  }
}

TEST(ZeroProduct, KeysOutliveTheSeedExceptUnderXxh3AndSpreadUnderSipHash) {
  for (const char* name : product_hashes) {
    const key_list keys = zeroing_keys(name, 0);
    for (const std::uint64_t seed : product_seeds) {
      const bool needs_seed = std::string_view(name) == "xxh3" && seed != 0;
      EXPECT_EQ(distinct_values(hash_all(*make_hash(name, {.start = seed}), keys)) == 1, !needs_seed) << name;
    }
    EXPECT_EQ(distinct_values(hash_all(*make_hash("siphash13"), keys)), 1000) << name;
  }
}

TEST(ZeroProduct, MeetsRandomRulesAndAChosenBucket) {
  replay_source random(experiment_seed{5});
  for (const char* name : product_hashes) {
    for (std::size_t trial = 0; trial < 60; ++trial) {
      const std::size_t scale = std::array<std::size_t, 3>{20, 300, 1100}[trial % 3];
      const key_rules rules{.alphabet = "bytes",
                            .min_length = 1 + random.next() % scale,
                            .prefix = std::string(random.next() % scale, '/'),
                            .suffix = std::string(random.next() % scale, '.')};
      const auto bucket = trial % 7 != 0 ? std::nullopt : std::optional<std::uint64_t>(trial);
      const auto hash = make_hash(name, {.buckets = bucket ? std::optional<std::uint64_t>(101) : std::nullopt,
                                         .start = random.next()});
      const key_list keys =
          craft_keys(*hash, {300, rules, "zero-product", bucket, experiment_seed{trial}, 1}).keys;
      EXPECT_TRUE(is_flood(keys, *hash, 300, rules));
      EXPECT_TRUE(!bucket || hash_all(*hash, keys).front() == bucket);
    }
  }
}

TEST(ZeroProduct, TakesTheShortestKeys) {
  for (const char* name : product_hashes) {
    const bool needs_18 = std::string_view(name) == "xxh3";
    const bool needs_17 = std::string_view(name) == "abseil-string";
    const auto hash = make_hash(name);
    const std::size_t shortest = needs_18 ? 18 : needs_17 ? 17 : 10;
    const key_list keys = craft_keys(*hash, {65'536, {.alphabet = "bytes"}}).keys;
    EXPECT_TRUE(is_flood(keys, *hash, 65'536, {.alphabet = "bytes", .max_length = shortest}));
    EXPECT_THAT(
        refusal_of(*hash, {65'536, {.alphabet = "bytes", .max_length = shortest - 1}, "zero-product"}),
        testing::HasSubstr("--max-length " + std::to_string(shortest - 1)));
  }
}

TEST(ZeroProduct, LeavesNarrowAlphabetsToBucketSearch) {
  for (const char* name : product_hashes) {
    EXPECT_THAT(refusal_of(*make_hash(name), {100}), testing::HasSubstr("--alphabet bytes would do"));
    const auto hash = make_hash(name, {.buckets = 100});
    const crafted_keys crafted = craft_keys(*hash, {100});
    EXPECT_EQ(crafted.attack, "bucket-search");
    EXPECT_TRUE(is_flood(crafted.keys, *hash, 100));
  }
}

TEST(ZeroProduct, GivesPrintableKeysWhereTheSeedSpellsXxh3sConstant) {
  const auto hash =
      make_hash("xxh3", {.start = detail::load<std::uint64_t>("constant") - 0xBE4BA423396CFEB8});
  const key_list keys = craft_keys(*hash, {1000, {.alphabet = "lower"}}).keys;
  EXPECT_TRUE(is_flood(keys, *hash, 1000, {.alphabet = "lower", .prefix = "constant"}));
}

}  // namespace
}  // namespace hashflood::test
