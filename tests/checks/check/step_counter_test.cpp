#include <gtest/gtest.h>

#include <hashflood/detail/check/step_counter.hpp>

namespace hashflood::detail {
namespace {

std::uint64_t steps_of_loop(int rounds) {
  const std::uint64_t before = steps_so_far();
  for (volatile int done = 0; done < rounds;) {
    done = done + 1;
  }
  return steps_so_far() - before;
}

TEST(StepCounter, CountsEachRoundOfALoopAndRepeatsExactly) {
  std::uint64_t (*volatile const count)(int) = steps_of_loop;  // Not inlined, so each call is the same code.
  EXPECT_GE(count(1000), 1000);
  EXPECT_EQ(count(3000) - count(2000), count(2000) - count(1000));
}

}  // namespace
}  // namespace hashflood::detail
