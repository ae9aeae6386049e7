#pragma once

#include <cstdint>
#include <string>

namespace hashflood::detail {

/// The running test. The header for each framework defines a function that fills this in, which the check
/// finds by a weak reference. A fresh process then runs only this test.
struct test_scope {
  enum class framework : std::uint8_t { none, gtest, catch2, doctest };

  framework runner = framework::none;
  std::string name{};
  std::int64_t started = 0;  ///< Tells repeats of one test apart.
  std::string file{};        ///< With `suite`, where tests may share a name.
  std::string suite{};
};

}  // namespace hashflood::detail
