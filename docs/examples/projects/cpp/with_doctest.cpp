#include <set>

#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <hashflood/doctest.hpp>

TEST_CASE("The ports resist flooding") { CHECK(hashflood::check_flooding<std::set<int>>()); }
