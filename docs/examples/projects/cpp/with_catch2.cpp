#include <set>

#include <hashflood/catch2.hpp>

TEST_CASE("The ports resist flooding") { REQUIRE(hashflood::check_flooding<std::set<int>>()); }
