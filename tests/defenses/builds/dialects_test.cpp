#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/run_program.hpp"

namespace hashflood::test {
namespace {

TEST(DefenseBuilds, HashAlikeInBothDialectsAndWorkWithoutExceptions) {
  const auto standard = run_program({STANDARD_DIALECT});
  const auto gnu = run_program({GNU_DIALECT});
  EXPECT_EQ(standard.status, 0) << standard.err;
  EXPECT_EQ(gnu.status, 0) << gnu.err;
  EXPECT_EQ(gnu.out, standard.out);
  EXPECT_THAT(gnu.out, testing::EndsWith("\n12\n"));
}

TEST(DefenseBuilds, AbortWithTheMessageWhereTheyCannotThrow) {
  const auto run = run_program({GNU_DIALECT, "missing"});
  EXPECT_NE(run.status, 0);
  EXPECT_THAT(run.err, testing::HasSubstr("no such key"));
}

}  // namespace
}  // namespace hashflood::test
