#pragma once

// `REQUIRE(hashflood::check_flooding<MyMap>())`, under Catch2 2 or 3.

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/interfaces/catch_interfaces_capture.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <hashflood/checks.hpp>
#include <hashflood/detail/check/frameworks.hpp>
