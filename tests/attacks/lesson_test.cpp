#include <concepts>

#include <gtest/gtest.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/check/lesson.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr std::size_t keys_wanted = 512;

/// `extra` gives what the target costs beyond `usual`, from the number of keys in the table.
lesson lesson_of(std::uint64_t usual, std::invocable<std::size_t> auto extra,
                 std::size_t keys = keys_wanted) {
  run_result run;
  for (std::size_t stored = 1; stored <= keys; ++stored) {
    run.found_costs.insert(run.found_costs.end(), {usual, usual + extra(stored)});
  }
  return {std::move(run), keys_wanted};
}

std::size_t a_key_now_and_then(std::size_t stored) { return 10 * (stored / 128); }

TEST(Lesson, AFewKeysOnThePathAreLuck) { EXPECT_TRUE(lesson_of(35, a_key_now_and_then).found_only_luck()); }

TEST(Lesson, ASearchThatEndedEarlyShowsNothing) {
  EXPECT_FALSE(lesson_of(35, a_key_now_and_then, keys_wanted / 2).found_only_luck());
}

TEST(Lesson, ALongPathIsNoLuckEvenBesideACostlyHash) {
  const lesson learned = lesson_of(10'000, [](std::size_t stored) { return stored; });
  EXPECT_FALSE(learned.found_only_luck());
  EXPECT_EQ(learned.group_size(), keys_wanted);
}

TEST(Lesson, APathThatOftenGetsShorterIsNoLuckAndNoList) {
  const lesson learned =
      lesson_of(10'000, [](std::size_t stored) { return 10 * (stored / 16 + (stored % 16 == 8 ? 1 : 0)); });
  EXPECT_FALSE(learned.found_only_luck());
  EXPECT_EQ(learned.group_size(), 2);
}

TEST(Lesson, AFewLargeStepsAreNoLuck) {
  EXPECT_FALSE(
      lesson_of(35, [](std::size_t stored) { return 10 * a_key_now_and_then(stored); }).found_only_luck());
}

/// As `std::find` costs, which takes four entries in each round of its loop.
std::size_t unrolled_search(std::size_t entries) { return 18 * (entries / 4) + 8 * (entries % 4); }

TEST(Lesson, AnUnrolledSearchOfAListIsOneRise) {
  EXPECT_GE(lesson_of(35, unrolled_search).longest_rise().size(), keys_wanted - 8);
}

TEST(Lesson, ARehashEndsARiseThoughTheNextKeysMakeUpForIt) {
  const lesson learned =
      lesson_of(35, [](std::size_t stored) { return 5 * (stored <= 200 ? stored : stored - 100); });
  EXPECT_EQ(learned.longest_rise().size(), keys_wanted - 201);
}

TEST(Lesson, TheRotationsOfATreeAreNoRise) {
  const lesson learned =
      lesson_of(35, [](std::size_t stored) { return 10 * (bit_length(stored) + stored % 2); });
  EXPECT_LT(learned.longest_rise().size(), lesson::beyond_luck);
}

}  // namespace
}  // namespace hashflood::detail::checking
