#include <concepts>

#include <gtest/gtest.h>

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

}  // namespace
}  // namespace hashflood::detail::checking
