#pragma once

#include <concepts>
#include <ostream>
#include <string>
#include <utility>

#include <gtest/gtest.h>

#include <hashflood/checks.hpp>

namespace hashflood {

namespace detail {

/// The check finds this by a weak reference, and then restarts only the running test, not all of them.
[[gnu::used]] inline void describe_running_test(test_scope& scope) {
  if (const testing::TestInfo* test = testing::UnitTest::GetInstance()->current_test_info()) {
    scope = {std::string(test->test_suite_name()) + "." + test->name(), test->result()->start_timestamp()};
  }
}

inline testing::AssertionResult assertion_of(const check_report& report) {
  return testing::AssertionResult(report.passed()) << "\n" << report.text;
}

class resistance_matcher {
 public:
  using is_gtest_matcher = void;

  template <check_setting... Settings>
  explicit resistance_matcher(const Settings&... given) {
    (settings_.take(given), ...);
  }

  static bool MatchAndExplain(const check_report& report, std::ostream* /*explanation*/) {
    return report.passed();
  }

  template <checkable_table Table>
  bool MatchAndExplain(const Table& /*sample*/, std::ostream* explanation) const {
    const check_report report =
        check_flooding<Table>(settings_.rules, settings_.budget, settings_.counter, settings_.options);
    if (explanation != nullptr) {
      *explanation << "\n" << report.text;
    }
    return report.passed();
  }

  static void DescribeTo(std::ostream* stream) { *stream << "resists hash flooding"; }
  static void DescribeNegationTo(std::ostream* stream) { *stream << "does not resist hash flooding"; }

 private:
  check_settings settings_;
};

}  // namespace detail

/// `EXPECT_TRUE(hashflood::resists_flooding<MyMap>())`. Takes whatever `check_flooding` takes.
template <class TableOrKey, class... Arguments>
testing::AssertionResult resists_flooding(Arguments&&... arguments) {
  return detail::assertion_of(check_flooding<TableOrKey>(std::forward<Arguments>(arguments)...));
}

template <std::invocable Make, detail::check_setting... Settings>
testing::AssertionResult resists_flooding(Make make, const Settings&... settings) {
  return detail::assertion_of(check_flooding(std::move(make), settings...));
}

/// `EXPECT_THAT(my_map, hashflood::ResistsFlooding())` checks new tables of that type and leaves `my_map`
/// alone. It also matches a `check_report` that passed.
template <detail::check_setting... Settings>
auto ResistsFlooding(const Settings&... settings) {
  return detail::resistance_matcher(settings...);
}

}  // namespace hashflood
