// Each fast routine beside an outside answer, or beside a slow and obvious twin.
#include <array>
#include <cstdint>
#include <memory>
#include <set>
#include <string_view>
#include <vector>

#include <gtest/gtest.h>
#include <openssl/core_names.h>
#include <openssl/evp.h>

#include <hashflood/detail/guarded/control_group.hpp>
#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>

namespace hashflood::detail {
namespace {

/// Exactly `size` bytes on the heap, so that ASan sees a read past either end.
std::vector<char> exact_bytes(std::size_t size, replay_source& source) {
  std::vector<char> bytes(size);
  for (char& byte : bytes) {
    byte = static_cast<char>(source.next());
  }
  return bytes;
}

std::string_view view_of(const std::vector<char>& bytes) { return {bytes.data(), bytes.size()}; }

std::uint64_t openssl_siphash(sip_key key, std::string_view bytes, unsigned compression, unsigned final) {
  std::size_t size = 8;
  // The rounds are ignored unless they come with the key.
  const std::array parameters{OSSL_PARAM_construct_size_t(OSSL_MAC_PARAM_SIZE, &size),
                              OSSL_PARAM_construct_uint(OSSL_MAC_PARAM_C_ROUNDS, &compression),
                              OSSL_PARAM_construct_uint(OSSL_MAC_PARAM_D_ROUNDS, &final),
                              OSSL_PARAM_construct_end()};
  const std::unique_ptr<EVP_MAC, decltype(&EVP_MAC_free)> mac(EVP_MAC_fetch(nullptr, "SIPHASH", nullptr),
                                                              EVP_MAC_free);
  const std::unique_ptr<EVP_MAC_CTX, decltype(&EVP_MAC_CTX_free)> context(EVP_MAC_CTX_new(mac.get()),
                                                                          EVP_MAC_CTX_free);
  const auto key_bytes = std::bit_cast<std::array<unsigned char, 16>>(key);
  std::array<unsigned char, 8> tag{};
  EXPECT_EQ(EVP_MAC_init(context.get(), key_bytes.data(), key_bytes.size(), parameters.data()), 1);
  EXPECT_EQ(EVP_MAC_update(context.get(), reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size()),
            1);
  EXPECT_EQ(EVP_MAC_final(context.get(), tag.data(), &size, tag.size()), 1);
  return load<std::uint64_t>(tag.data());
}

TEST(SipHash, AgreesWithOpenSslAtEveryLength) {
  replay_source source(experiment_seed{1});
  // Past 256 and 512, where the length byte wraps.
  for (std::size_t size = 0; size <= 530; ++size) {
    const sip_key key{source.next(), source.next()};
    const std::vector<char> bytes = exact_bytes(size, source);
    ASSERT_EQ((siphash<1, 3>(key, view_of(bytes))), openssl_siphash(key, view_of(bytes), 1, 3)) << size;
    ASSERT_EQ((siphash<2, 4>(key, view_of(bytes))), openssl_siphash(key, view_of(bytes), 2, 4)) << size;
  }
}

TEST(SipHash, OfAWordIsThatOfItsBytes) {
  const sip_key key{3, 4};
  EXPECT_EQ((siphash<1, 3>(key, std::uint64_t{0x6867666564636261})), openssl_siphash(key, "abcdefgh", 1, 3));
  EXPECT_EQ((siphash<2, 4>(key, std::uint64_t{0x6867666564636261})), openssl_siphash(key, "abcdefgh", 2, 4));
}

TEST(SipHash, IsWhatSipHashersCompute) {
  using namespace std::string_view_literals;
  const auto fresh = [] { return replay_source(experiment_seed{2}); };
  replay_source source = fresh();
  const sip_key key{source.next(), source.next()};
  EXPECT_EQ(sip_hash<std::string>::drawn_from(fresh())("flood"), openssl_siphash(key, "flood", 1, 3));
  EXPECT_EQ(sip_hash<int>::drawn_from(fresh())('a'), openssl_siphash(key, "a\0\0\0\0\0\0\0"sv, 1, 3));
  EXPECT_EQ((sip_hash<std::pair<std::string, char>>::drawn_from(fresh())({"123456789", 'z'})),
            openssl_siphash(key, "\t\0\0\0\0\0\0\000123456789\0\0\0\0\0\0\0z\0\0\0\0\0\0\0"sv, 1, 3));
}

/// Words that provoke carries, among random ones.
std::uint64_t awkward_word(replay_source& source) {
  constexpr std::array<std::uint64_t, 5> edges{0, 1, low_mask(63), low_mask(63) + 1, low_mask(64)};
  const std::uint64_t pick = source.next() % 10;
  return pick < edges.size() ? edges[pick] : source.next();
}

TEST(UniversalSteps, FollowTheirFormulas) {
  using steps = universal_steps<64>;
  replay_source source(experiment_seed{3});
  for (int trial = 0; trial < 100'000; ++trial) {
    std::array<std::uint64_t, 8> w{};
    std::generate(w.begin(), w.end(), [&] { return awkward_word(source); });
    const uint128 a = join_halves(w[1], w[0]);
    const uint128 b = join_halves(w[3], w[2]);
    const uint128 c = join_halves(w[5], w[4]);
    ASSERT_EQ(steps::hash_word(std::span(w).first<4>(), w[6]), high_half(a * w[6] + b));
    ASSERT_EQ(steps::hash_digest(std::span(w).first<6>(), {w[6], w[7]}),
              high_half((a + w[6]) * (b + w[7]) + c));
    ASSERT_EQ(steps::fold(std::span(w).first<2>(), {w[6], w[7]}), (w[0] + w[6]) * (w[1] + w[7]));
    ASSERT_TRUE(steps::nh_term(std::span(w).first<2>(), w[6], w[7]).value() ==
                uint128{w[0] + w[6]} * (w[1] + w[7]));
  }
}

TEST(UniversalSteps, HornerStepIsExactModuloItsPrime) {
  constexpr uint128 prime = wide_mask(127);
  replay_source source(experiment_seed{4});
  double_word<64> sum{1, 0};
  uint128 expected = 1;
  for (int step = 0; step < 20'000; ++step) {
    const std::uint64_t point = awkward_word(source);
    const std::uint64_t word = awkward_word(source);
    uint128 product = 0;
    for (int bit = 63; bit >= 0; --bit) {
      product = (product * 2 % prime + (point >> bit & 1) * expected) % prime;
    }
    expected = (product + word) % prime;
    sum = universal_steps<64>::horner_step(sum, point, word);
    ASSERT_TRUE(sum.value() % prime == expected) << step;
  }
}

std::uint64_t field_product(std::uint64_t a, std::uint64_t b) {
  return long_string_polynomial::reduce(carryless_multiply(a, b));
}

TEST(LongStringField, MultipliesAsShiftAndAddDoes) {
  replay_source source(experiment_seed{5});
  for (int trial = 0; trial < 20'000; ++trial) {
    const std::uint64_t a = awkward_word(source);
    const std::uint64_t b = awkward_word(source);
    std::uint64_t expected = 0;
    for (int bit = 63; bit >= 0; --bit) {
      expected = expected << 1 ^ (expected >> 63) * 0x1B ^ (b >> bit & 1) * a;
    }
    ASSERT_EQ(field_product(a, b), expected);
  }
}

// x^(2^64) = x leaves only factors whose degree divides 64. Were there several, x^(2^32) would be x as well.
TEST(LongStringField, HasAnIrreducibleModulus) {
  constexpr std::uint64_t x = 2;
  std::uint64_t power = x;
  for (int squarings = 1; squarings <= 64; ++squarings) {
    power = field_product(power, power);
    EXPECT_EQ(power == x, squarings == 64);
  }
}

TEST(StringHash, DependsOnEveryByteAndOnTheLength) {
  replay_source source(experiment_seed{7});
  const auto hash = seeded_hash<std::string_view>::drawn_from(source);
  std::vector<std::size_t> hashes;
  for (std::size_t size = 0; size <= 600; ++size) {
    std::vector<char> bytes(size);
    hashes.push_back(hash(view_of(bytes)));
    for (char& byte : bytes) {
      byte = static_cast<char>(1U << source.next() % 8);
      hashes.push_back(hash(view_of(bytes)));
      byte = 0;
    }
  }
  std::sort(hashes.begin(), hashes.end());
  EXPECT_EQ(std::adjacent_find(hashes.begin(), hashes.end()), hashes.end());
}

TEST(TagMatchers, AgreeWithALoop) {
  replay_source source(experiment_seed{8});
  for (std::uint32_t trial = 0; trial < 100'000; ++trial) {
    // Neighbours of the tag are what a careless word-wide comparison confuses with it.
    const std::uint32_t tag = trial % 256;
    const std::array near{tag, tag ^ 1, tag ^ 0x80, tag + 1, tag - 1, 0U, 0xFFU};
    const auto draw = [&] { return static_cast<std::uint8_t>(near[source.next() % near.size()]); };
    control_group group{{}, draw()};
    unsigned expected = 0;
    for (unsigned slot = 0; slot < group_slots; ++slot) {
      group.tags[slot] = draw();
      expected |= group.tags[slot] == tag ? 1U << slot : 0;
    }
    ASSERT_EQ(portable_matcher::match(group, tag * 0x01010101), expected);
    ASSERT_EQ(native_matcher::match(group, tag * 0x01010101), expected);
  }
}

}  // namespace
}  // namespace hashflood::detail
