#include <numeric>

#include <gtest/gtest.h>

#include <hashflood/detail/modular.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail {
namespace {

TEST(Modular, CountsThePrimesBelowTenThousand) {
  int primes = 0;
  for (std::uint64_t n = 0; n < 10'000; ++n) {
    primes += is_prime(n) ? 1 : 0;
  }
  EXPECT_EQ(primes, 1229);
}

TEST(Modular, KnowsLargePrimesAndStrongPseudoprimes) {
  EXPECT_TRUE(is_prime(low_mask(61)));
  EXPECT_TRUE(is_prime(low_mask(64) - 58));
  EXPECT_FALSE(is_prime(3'215'031'751));
  EXPECT_FALSE(is_prime(3'825'123'056'546'413'051));
  EXPECT_EQ(prime_at_least(20'750), 20'753);
  EXPECT_THROW(prime_at_least(low_mask(64) - 57), input_error);
}

TEST(Modular, InvertsExactlyTheCoprimeNumbers) {
  replay_source source(experiment_seed{1});
  for (int trial = 0; trial < 1000; ++trial) {
    const std::uint64_t a = source.next();
    const std::uint64_t m = source.next() >> (trial % 60) | 2;
    const auto inverse = inverse_mod(a, m);
    ASSERT_EQ(inverse.has_value(), std::gcd(a, m) == 1);
    ASSERT_TRUE(!inverse || multiply_mod(a, *inverse, m) == 1);
    ASSERT_EQ(inverse_of_odd(a | 1) * (a | 1), 1);
  }
}

TEST(Uniform, HasNoBiasWhereARemainderWould) {
  // With a remainder, half the draws would fall in the lowest third.
  constexpr std::uint64_t third = std::uint64_t{1} << 62;
  replay_source source(experiment_seed{2});
  int low = 0;
  for (int draw = 0; draw < 30'000; ++draw) {
    low += uniform_below(source, 3 * third) < third ? 1 : 0;
  }
  EXPECT_NEAR(low, 10'000, 400);
  EXPECT_THROW(uniform_below(source, 0), input_error);
}

TEST(ExperimentSeed, ReplaysThePublishedSplitMix64Stream) {
  replay_source source(experiment_seed{1234567});
  EXPECT_EQ(source.next(), 6457827717110365317U);
  EXPECT_EQ(source.next(), 3203168211198807973U);
  static_assert(!std::is_convertible_v<std::uint64_t, experiment_seed>);
}

}  // namespace
}  // namespace hashflood::detail
