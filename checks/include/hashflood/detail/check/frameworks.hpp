// Tells the check which test is running, for each framework that has been included so far. It has no include
// guard, since a framework may be included later.
#include <hashflood/detail/check/test_scope.hpp>

#if defined(GTEST_TEST) && !defined(HASHFLOOD_KNOWS_GTEST)
#define HASHFLOOD_KNOWS_GTEST
namespace hashflood::detail {
[[gnu::used]] inline void describe_gtest_test(test_scope& scope) {
  if (const testing::TestInfo* test = testing::UnitTest::GetInstance()->current_test_info()) {
    scope = {test_scope::framework::gtest, std::string(test->test_suite_name()) + "." + test->name(),
             test->result()->start_timestamp()};
  }
}
}  // namespace hashflood::detail
#endif

#if defined(INTERNAL_CATCH_TESTCASE) && !defined(HASHFLOOD_KNOWS_CATCH2)
#define HASHFLOOD_KNOWS_CATCH2
namespace hashflood::detail {
[[gnu::used]] inline void describe_catch2_test(test_scope& scope) {
  try {
    if (std::string name = Catch::getResultCapture().getCurrentTestName(); !name.empty()) {
      scope = {test_scope::framework::catch2, std::move(name)};
    }
  } catch (const std::exception&) {
    return;  // No test is running.
  }
}
}  // namespace hashflood::detail
#endif

#if defined(DOCTEST_VERSION) && DOCTEST_VERSION >= 20406 && !defined(DOCTEST_CONFIG_DISABLE) && \
    !defined(HASHFLOOD_KNOWS_DOCTEST)
#define HASHFLOOD_KNOWS_DOCTEST
namespace hashflood::detail {
[[gnu::used]] inline void describe_doctest_test(test_scope& scope) {
  if (doctest::is_running_in_test) {
    const doctest::TestCaseData& test = *doctest::getContextOptions()->currentTest;
    scope = {test_scope::framework::doctest, test.m_name, 0, test.m_file.c_str(), test.m_test_suite};
  }
}
}  // namespace hashflood::detail
#endif
