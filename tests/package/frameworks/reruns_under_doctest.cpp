#include <hashflood/doctest.hpp>

#include "reruns.hpp"

TEST_CASE("An earlier test") { consumer::leave_a_mark("doctest-marks"); }

TEST_CASE("-A check, whose name a filter could misread: a\\b \"c\" ~d") {
  REQUIRE(consumer::finds_a_seed_per_process());
  REQUIRE(consumer::marks_in("doctest-marks") == 1);
}
