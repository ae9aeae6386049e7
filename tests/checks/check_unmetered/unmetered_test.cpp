#include <set>
#include <unordered_set>

#include <gmock/gmock.h>

#include <hashflood/gtest.hpp>
#include <hashflood/seeded_hash.hpp>

#include "checks/meters_at_hand.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;

std::uint64_t comparisons = 0;

struct counted_equal {
  bool operator()(int a, int b) const {
    ++comparisons;
    return a == b;
  }
};

/// Whole values must collide, since a table may compare those before it compares keys.
struct low_half_hash {
  std::size_t operator()(int key) const noexcept { return static_cast<std::uint16_t>(key); }
};

/// For the same reason, the counter sees a table with a secret only if its values are few.
struct short_secret_hash {
  seeded_hash<int> whole;
  std::size_t operator()(int key) const noexcept { return static_cast<std::uint16_t>(whole(key)); }
};

class Unmetered : public testing::Test {
 protected:
  check_options options_{.key_folder = HASHFLOOD_KEY_FOLDER};
};

TEST_F(Unmetered, UsesTheBucketInterfaceAndSaysWhatThatMisses) {
  EXPECT_EQ(check_flooding<std::unordered_set<float>>(options_).result, outcome::floods);
  const check_report report = check_flooding<std::unordered_set<int, seeded_hash<int>>>(options_);
  EXPECT_EQ(report.result, outcome::resists);
  EXPECT_THAT(report.text, HasSubstr("cannot see probing"));
}

TEST_F(Unmetered, UsesTheUsersCounter) {
  const work_counter counter{[] { return comparisons; }};
  EXPECT_FALSE((resists_flooding<std::unordered_set<int, low_half_hash, counted_equal>>(counter, options_)));
  const check_report report =
      check_flooding<std::unordered_set<int, short_secret_hash, counted_equal>>(counter, options_);
  EXPECT_EQ(report.result, outcome::resists);
  EXPECT_THAT(report.text, HasSubstr("cannot see the work that it does not count"));
}

TEST_F(Unmetered, NoMeterIsNoPassAndTheReportSaysWhatToInstall) {
  if (has_hardware_counter()) {
    GTEST_SKIP() << "this machine always has a meter";
  }
  const scoped_variable no_valgrind("PATH", "/nonexistent");
  const testing::AssertionResult result =
      resists_flooding<std::set<int>>(work_counter{[] { return comparisons; }});
  EXPECT_FALSE(result);
  EXPECT_THAT(result.message(),
              testing::AllOf(HasSubstr("could not measure"), HasSubstr("Install valgrind"),
                             HasSubstr("hashflood_count_steps"), HasSubstr("counter (it never moved)")));
}

TEST_F(Unmetered, AHashAloneNeedsNoMeter) {
  options_.attacks = {"ordinary-keys", "murmur2-64-differential", "learned-collisions"};
  EXPECT_FALSE(resists_flooding<std::string>(std::hash<std::string>(), options_));
  EXPECT_TRUE(resists_flooding<std::string>([] { return seeded_hash<std::string>(); }, options_));
}

}  // namespace
}  // namespace hashflood::test
