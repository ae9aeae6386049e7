#include <hashflood/catch2.hpp>

#include "reruns.hpp"

TEST_CASE("An earlier test") { consumer::leave_a_mark("catch2-marks"); }

TEST_CASE("-A check, whose name a filter could misread: a\\b \"c\" ~d") {
  REQUIRE(consumer::finds_a_seed_per_process());
  REQUIRE(consumer::marks_in("catch2-marks") == 1);
}
