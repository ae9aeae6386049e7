#pragma once

#include <concepts>
#include <ostream>
#include <string>
#include <utility>

#include <gtest/gtest.h>

#include <hashflood/checks.hpp>
#include <hashflood/detail/check/frameworks.hpp>

namespace hashflood {

namespace detail {

inline testing::AssertionResult assertion_of(const check_report& report) {
  return testing::AssertionResult(report.passed()) << "\n" << report.text;
}

template <check_setting... Settings>
class resistance_matcher {
 public:
  using is_gtest_matcher = void;

  explicit resistance_matcher(const Settings&... given) : settings_(given...) {}

  static bool MatchAndExplain(const check_report& report, std::ostream* /*explanation*/) {
    return report.passed();
  }

  template <checkable_table Table>
  bool MatchAndExplain(const Table& /*sample*/, std::ostream* explanation) const {
    const check_report report =
        std::apply([](const Settings&... each) { return check_flooding<Table>(each...); }, settings_);
    if (explanation != nullptr) {
      *explanation << "\n" << report.text;
    }
    return report.passed();
  }

  static void DescribeTo(std::ostream* stream) { *stream << "resists hash flooding"; }
  static void DescribeNegationTo(std::ostream* stream) { *stream << "does not resist hash flooding"; }

 private:
  std::tuple<Settings...> settings_;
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
  return detail::resistance_matcher<Settings...>(settings...);
}

}  // namespace hashflood
