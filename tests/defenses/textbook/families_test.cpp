#include <set>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <hashflood/detail/families/random_linear.hpp>
#include <hashflood/families.hpp>

namespace hashflood {
namespace {

using detail::mersenne_89;

constexpr std::uint64_t largest_word = ~std::uint64_t{0};
constexpr std::uint64_t largest_word_prime = largest_word - 58;

/// Doubles and adds, a bit at a time.
uint128 slow_multiply_add(uint128 a, std::uint64_t x, uint128 b, uint128 p) {
  uint128 product = 0;
  for (int bit = 63; bit >= 0; --bit) {
    product = (2 * product + (x >> bit & 1) * a) % p;
  }
  return (product + b) % p;
}

/// Yields the given words, in order.
struct scripted_words {
  std::vector<std::uint64_t> words;
  std::size_t used = 0;
  std::uint64_t next() { return words.at(used++); }
};

TEST(PrimeField, AgreesWithItsSlowTwin) {
  replay_source random(experiment_seed{1});
  for (const uint128 p : {mersenne_89, uint128{largest_word_prime}, uint128{17}}) {
    std::vector<uint128> residues{0, 1, p - 1, p - 2, largest_word % p, (uint128{1} << 88) % p};
    std::vector<std::uint64_t> keys{0, 1, largest_word, std::uint64_t{1} << 25};
    for (int i = 0; i < 12; ++i) {
      residues.push_back(detail::wide_uniform_below(random, p));
      keys.push_back(random.next());
    }
    for (const uint128 a : residues) {
      for (const uint128 b : residues) {
        for (const std::uint64_t x : keys) {
          ASSERT_EQ(detail::multiply_add_mod(a, x, b, p), slow_multiply_add(a, x, b, p));
        }
      }
    }
  }
}

TEST(CarterWegman, GivesTheTextbookValues) {
  EXPECT_EQ(carter_wegman(3, 4, 6, 17)(8), 5U);
  const carter_wegman first_level(3, 42, 9, 101);
  std::vector<std::uint64_t> buckets;
  for (const std::uint64_t key : {10U, 22U, 37U, 40U, 60U, 70U, 75U}) {
    buckets.push_back(first_level(key));
  }
  EXPECT_THAT(buckets, testing::ElementsAre(0, 7, 7, 7, 2, 5, 2));
}

TEST(CarterWegman, PartsKeysThatDifferByTheSmallerMersennePrime) {
  secret_source source;
  const auto member = carter_wegman::drawn_from(source, largest_word);
  EXPECT_NE(member(5), member(5 + detail::low_mask(61)));
}

TEST(CarterWegman, DrawsByRejection) {
  scripted_words source{{2, 31, 17, 4}};  // a = 1 + 2; 31 and 17 are no residues; b = 4.
  EXPECT_EQ(carter_wegman::drawn_from(source, 6, 17)(8), 5U);
  EXPECT_EQ(source.used, 4U);
}

TEST(Families, FollowTheirDefinitions) {
  EXPECT_EQ(dot_product({1, 2, 3}, 5)(4 + 3 * 5 + 2 * 25), (4 + 6 + 6) % 5U);
  EXPECT_EQ(dot_product({largest_word_prime - 1, 1}, largest_word_prime)(largest_word_prime - 1), 1U);
  EXPECT_EQ(string_dot_product({2, 3}, 257)("a\xFF"), (2 * 98 + 3 * 256) % 257U);
  EXPECT_EQ(string_dot_product({2, 3}, 17)("a"), (2 * (98 % 17) + 3 * (98 / 17)) % 17U);
  EXPECT_EQ(multiply_shift(2654435769, 1 << 14, 32)(123456), 67U);
  EXPECT_EQ(multiply_add_shift(13, 7, 4, 4, 6)(11), (13 * 11 + 7) % 64U / 16);
  EXPECT_EQ(multiply_add_shift(uint128{3} << 64, uint128{1} << 127, 4)(std::uint64_t{1} << 62), 1U);
  EXPECT_EQ(tabulation({1, 2, 4, 8}, 16, 1)(0b01), 2U ^ 4U);
  EXPECT_EQ(k_independent({2, 3, 4}, 6, 17)(5), (2 * 25 + 3 * 5 + 4) % 17U % 6);
  EXPECT_EQ(random_oracle<>({{7, 3}}, 4)(7), 3U);
  EXPECT_EQ(detail::random_linear(5, 13)(20), 100U % 13);
}

TEST(Families, RefuseWhatTheirProofsDoNotCover) {
  secret_source source;
  EXPECT_THROW(carter_wegman::drawn_from(source, 0), input_error);
  EXPECT_THROW(carter_wegman::drawn_from(source, 6, 15), input_error);
  EXPECT_THROW(carter_wegman::drawn_from(source, 18, 17), input_error);
  EXPECT_THROW(carter_wegman::drawn_from(source, 6, mersenne_89 - 2), input_error);
  EXPECT_THROW(carter_wegman(0, 4, 6, 17), input_error);
  EXPECT_THROW(carter_wegman(3, 4, 6, 17)(17), input_error);
  EXPECT_THROW(dot_product::drawn_from(source, 6), input_error);
  EXPECT_THROW(dot_product::drawn_from(source, 1), input_error);
  EXPECT_THROW(dot_product({1, 2}, 5)(25), input_error);
  EXPECT_THROW(string_dot_product::drawn_from(source, 257, 2)("abc"), input_error);
  EXPECT_THROW(multiply_shift(2, 8), input_error);
  EXPECT_THROW(multiply_shift::drawn_from(source, 12), input_error);
  EXPECT_THROW(multiply_shift::drawn_from(source, 8, 0), input_error);
  EXPECT_THROW(multiply_shift(1, 8, 8)(256), input_error);
  EXPECT_THROW(multiply_add_shift::drawn_from(source, 4, 4, 4), input_error);
  EXPECT_THROW(multiply_add_shift(1, 1, 4, 4, 6)(16), input_error);
  EXPECT_THROW(tabulation({1, 2, 3}, 4, 1), input_error);
  EXPECT_THROW(tabulation({1, 2}, 4, 1)(2), input_error);
  EXPECT_THROW(k_independent::drawn_from(source, 6, 1), input_error);
  EXPECT_THROW(k_independent({1, 17}, 6, 17), input_error);
  EXPECT_THROW(random_oracle<>({{7, 3}}, 4)(8), input_error);
}

TEST(RandomOracle, RemembersEachValueAndSharesItWithCopies) {
  secret_source source;
  const auto oracle = random_oracle<std::string>::drawn_from(source, largest_word);
  const auto copy = std::vector{oracle};
  EXPECT_EQ(oracle("a"), copy[0]("a"));
  EXPECT_NE(oracle("a"), oracle("b"));
  EXPECT_EQ(copy[0].remembered_keys(), 2U);
}

}  // namespace
}  // namespace hashflood
