#include <algorithm>
#include <numeric>

#include <gmock/gmock.h>

#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/detail/hashes/structure.hpp>
#include <hashflood/detail/siphash.hpp>
#include <hashflood/error.hpp>
#include <hashflood/experiment_seed.hpp>

namespace hashflood {
namespace {

using testing::ElementsAre;

std::vector<std::uint64_t> hashed(std::string_view name, const hash_parameters& parameters,
                                  const key_list& keys) {
  return hash_all(*make_hash(name, parameters), keys);
}

TEST(WorkedValues, Division) {
  EXPECT_THAT(hashed("division", {.buckets = 12}, integer_keys{100}), ElementsAre(4));
  EXPECT_THAT(hashed("division", {.buckets = 5}, integer_keys{312692, 3904433, 5148949}),
              ElementsAre(2, 3, 4));
}

TEST(WorkedValues, Multiplication) {
  const integer_keys key{123456};
  EXPECT_EQ(make_hash("multiplication", {.word_bits = 32})->parameters().multiplier, 2654435769);
  EXPECT_THAT(hashed("multiplication", {.word_bits = 32}, key), ElementsAre(17612864));
  EXPECT_THAT(hashed("multiplication", {.buckets = 1 << 14, .word_bits = 32}, key), ElementsAre(67));
  EXPECT_THAT(hashed("fibonacci", {.buckets = 1 << 14}, key), ElementsAre(67));
  // 10000 · 17612864 / 2^32 = 41.008.
  EXPECT_THAT(hashed("multiplication", {.buckets = 10000, .word_bits = 32}, key), ElementsAre(41));
}

TEST(WorkedValues, LinearCollidesUnderEveryMultiplier) {
  for (std::uint64_t a = 0; a < 40; ++a) {
    EXPECT_THAT(hashed("linear", {.buckets = 13, .multiplier = a}, integer_keys{5, 18}),
                ElementsAre(5 * a % 13, 5 * a % 13));
  }
}

TEST(WorkedValues, StringsAreNumbersInRadix128) {
  const string_keys key{"pt"};
  EXPECT_THAT(hashed("radix128", {}, key), ElementsAre(14452));
  for (const std::string_view name : {"division", "multiplication", "linear"}) {
    EXPECT_EQ(hashed(name, {.buckets = 1009, .keys = key_kind::string}, key),
              hashed(name, {.buckets = 1009}, integer_keys{14452}));
  }
}

TEST(WorkedValues, PermutationsCollideModulo127) {
  std::string key = "a_string_longer_than_a_word";
  const auto letter_sum = static_cast<std::uint64_t>(std::accumulate(key.begin(), key.end(), 0));
  for (int permutation = 0; permutation < 100; ++permutation) {
    std::next_permutation(key.begin(), key.end());
    EXPECT_THAT(hashed("division", {.buckets = 127, .keys = key_kind::string}, string_keys{key}),
                ElementsAre(letter_sum % 127));
  }
}

TEST(FixedHashes, WideKeysAndConstantsDoNotOverflow) {
  constexpr std::uint64_t top = ~std::uint64_t{0};
  // 2^64 ≡ 1 (mod 2^64 − 1), and top − 1 ≡ −1.
  EXPECT_THAT(hashed("division", {.buckets = top}, integer_keys{detail::join_halves(3, 4)}), ElementsAre(7));
  EXPECT_THAT(hashed("linear", {.buckets = top, .multiplier = top - 1},
                     integer_keys{top - 1, detail::join_halves(3, 4)}),
              ElementsAre(1, top - 7));
  EXPECT_THAT(hashed("multiplication", {.buckets = top, .multiplier = 1}, integer_keys{top}),
              ElementsAre(top - 1));
}

TEST(FixedHashes, MatchPublishedValues) {
  std::string counting(16, 0);
  std::iota(counting.begin(), counting.end(), 0);
  // The example in the SipHash paper, and the digest of "abc" in FIPS 180.
  EXPECT_THAT(hashed("siphash24", {.key = counting}, string_keys{counting.substr(0, 15)}),
              ElementsAre(0xA129CA6149BE45E5));
  EXPECT_THAT(hashed("sha256", {}, string_keys{"abc"}), ElementsAre(0xBA7816BF8F01CFEA));
  EXPECT_THAT(hashed("crc32", {}, string_keys{"123456789"}), ElementsAre(0xCBF43926));
  EXPECT_THAT(hashed("crc32c", {}, string_keys{"123456789"}), ElementsAre(0xE3069283));
  EXPECT_THAT(hashed("fnv1a-32", {}, string_keys{"foobar"}), ElementsAre(0xBF9CF968));
  EXPECT_THAT(hashed("fnv1a-64", {}, string_keys{"foobar"}), ElementsAre(0x85944171F73967E8));
  // As tinycdb 0.78 stores them in a database.
  EXPECT_THAT(hashed("djb33-xor", {}, string_keys{"a", "foobar"}), ElementsAre(0x2B5C4, 0x50AAD492));
  EXPECT_THAT(hashed("splitmix64", {}, integer_keys{0}), ElementsAre(0xE220A8397B1DCDAF));
}

/// SMHasher's check: the hash of the hashes of the keys 0, 0 1, 0 1 2, … under the seeds 256, 255, ….
std::uint64_t smhasher_verification(std::string_view name) {
  std::string key;
  std::string hashes;
  for (std::uint64_t length = 0; length < 256; ++length) {
    const std::uint64_t value = hashed(name, {.start = 256 - length}, string_keys{key}).front();
    hashes.append(std::bit_cast<std::array<char, 8>>(value).data(), make_hash(name)->value_bits() / 8);
    key += static_cast<char>(length);
  }
  return hashed(name, {.start = 0}, string_keys{hashes}).front() & 0xFFFFFFFF;
}

TEST(FixedHashes, MatchSmhasherVerificationValues) {
  EXPECT_EQ(smhasher_verification("murmur2-32"), 0x27864C1E);
  EXPECT_EQ(smhasher_verification("libstdc++-string"), 0x1F0D3804);
  EXPECT_EQ(smhasher_verification("murmur3-32"), 0xB0F57EE3);
  EXPECT_EQ(smhasher_verification("xxh32"), 0xBA88B743);
}

TEST(FixedHashes, SipHashAgreesWithTheFunctionThatIsHeldAgainstOpenSsl) {
  const std::string key = "0123456789abcdef";
  const detail::sip_key words{detail::load<std::uint64_t>(key.data()), detail::load<std::uint64_t>(&key[8])};
  for (std::string text; text.size() < 40; text += static_cast<char>(text.size() * 37)) {
    EXPECT_THAT(hashed("siphash13", {.key = key}, string_keys{text}),
                ElementsAre(detail::siphash<1, 3>(words, text)));
    EXPECT_THAT(hashed("siphash24", {.key = key}, string_keys{text}),
                ElementsAre(detail::siphash<2, 4>(words, text)));
  }
}

TEST(FixedHashes, StrongHashesReadAnIntegerAsItsLittleEndianBytes) {
  for (const std::string_view name : {"siphash13", "siphash24", "sha256"}) {
    EXPECT_EQ(hashed(name, {.keys = key_kind::integer}, integer_keys{0x6867666564636261}),
              hashed(name, {}, string_keys{"abcdefgh"}));
  }
}

// Printed by Boost itself, so that each mixer is pinned whichever version is installed.
TEST(FixedHashes, BothBoostMixersGiveBoostsValues) {
  const integer_keys keys{12345, 0xDEADBEEFCAFEF00D};
  EXPECT_THAT(hashed("boost-mixer", {}, keys), ElementsAre(0x2A28A3C7B335EE61, 0xA6B201B5AD8DCD2B));
  EXPECT_THAT(hashed("boost-mulx", {}, keys), ElementsAre(0xA12CE22B4ED98D60, 0xD7A1E82687A4BE1B));
  EXPECT_THAT(hashed("boost-mulx", {.buckets = 256}, keys), ElementsAre(0xA1, 0xD7));
}

TEST(FixedHashes, EveryMixerIsInverted) {
  replay_source random(experiment_seed{1});
  for (const detail::mixer& mix : detail::known_mixers()) {
    for (int trial = 0; trial < 100; ++trial) {
      const std::uint64_t key = random.next() & detail::low_mask(mix.bits);
      ASSERT_EQ(detail::mixer_inverse(mix)(mix(key)), key) << mix.name;
    }
  }
}

TEST(FixedHashes, ParametersInForceMakeTheSameHashAgain) {
  for (const detail::hash_entry& entry : detail::hash_catalogue()) {
    const auto hash = make_hash(entry.name, {.buckets = 1009});
    const key_list keys = entry.kind == key_kind::integer ? key_list{integer_keys{1, 123456789}}
                                                          : key_list{string_keys{"", "some key"}};
    EXPECT_EQ(hash->name(), entry.name);
    EXPECT_EQ(hashed(entry.name, hash->parameters(), keys), hash_all(*hash, keys));
    EXPECT_THAT(hash_all(*hash, keys), testing::Each(testing::Lt(1009)));
  }
}

/// Compares the vectorised search with hashing each variant on its own.
void expect_lanes_agree(const fixed_hash& hash, std::size_t length, std::size_t offset,
                        replay_source& random) {
  std::string key(length, 0);
  std::generate(key.begin(), key.end(), [&] { return static_cast<char>(random.next()); });
  const std::size_t patch_bytes = std::min<std::size_t>(8, length - offset);
  std::vector<std::uint64_t> patches(detail::key_variants::lanes);
  string_keys variants(patches.size(), key);
  for (std::size_t lane = 0; lane < patches.size(); ++lane) {
    patches[lane] = random.next() & detail::low_mask(static_cast<unsigned>(8 * patch_bytes));
    for (std::size_t i = 0; i < patch_bytes; ++i) {
      variants[lane][offset + i] =
          static_cast<char>(key[offset + i] ^ static_cast<char>(patches[lane] >> 8 * i));
    }
  }
  const std::vector<std::uint64_t> values = hash_all(hash, variants);
  std::vector<std::uint32_t> expected;
  for (std::uint32_t lane = 0; lane < values.size(); ++lane) {
    if (values[lane] == values.back()) {
      expected.push_back(lane);
    }
  }
  std::vector<std::uint32_t> hits;
  if (dynamic_cast<const detail::structured_hash&>(hash).find_variants({key, offset, patches}, values.back(),
                                                                       hits)) {
    ASSERT_EQ(hits, expected) << hash.name() << ", length " << length << ", offset " << offset;
  }
}

TEST(FixedHashes, LanesAgreeWithSingleKeysAtEveryLengthAndOffset) {
  replay_source random(experiment_seed{2});
  const std::array<std::optional<std::uint64_t>, 4> buckets{std::nullopt, 7, 8, 12};
  for (const detail::hash_entry& entry : detail::hash_catalogue()) {
    for (std::size_t length = 1; entry.kind == key_kind::string && length <= 26; ++length) {
      for (std::size_t offset = 0; offset < length; ++offset) {
        expect_lanes_agree(*make_hash(entry.name, {.buckets = buckets[random.next() % 4]}), length, offset,
                           random);
      }
    }
  }
}

TEST(FixedHashes, RefuseBadParameters) {
  const auto expect_refusal = [](std::string_view name, const hash_parameters& parameters,
                                 const char* cause) {
    EXPECT_THAT([&] { make_hash(name, parameters); },
                testing::ThrowsMessage<input_error>(testing::HasSubstr(cause)));
  };
  expect_refusal("md5", {}, "valid names: division");
  expect_refusal("division", {}, "needs --buckets");
  expect_refusal("crc32", {.buckets = 0}, "at least 1");
  expect_refusal("crc32", {.multiplier = 3}, "takes no --multiplier");
  expect_refusal("crc32", {.keys = key_kind::integer}, "takes no integer keys");
  expect_refusal("multiplication", {.multiplier = 256, .word_bits = 8}, "does not fit");
  expect_refusal("multiplication", {.word_bits = 65}, "--word-bits");
  expect_refusal("polynomial", {.modulus = 1000}, "not prime");
  expect_refusal("polynomial", {.word_bits = 32, .modulus = 7}, "not both");
  expect_refusal("siphash13", {.key = "short"}, "16 bytes");
  EXPECT_THROW(hashed("crc32", {}, integer_keys{1}), input_error);
}

}  // namespace
}  // namespace hashflood
