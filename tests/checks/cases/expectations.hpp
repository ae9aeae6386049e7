#pragma once

#include <gmock/gmock.h>

#include <hashflood/gtest.hpp>

#include "checks/check/zoo/hashes.hpp"

namespace hashflood::test {

inline check_options usual() { return {.key_folder = HASHFLOOD_KEY_FOLDER}; }

inline check_options only(std::vector<std::string> attacks) {
  return {.attacks = std::move(attacks), .key_folder = HASHFLOOD_KEY_FOLDER};
}

inline testing::AssertionResult floods_because(const check_report& report, std::string_view cause) {
  return testing::AssertionResult(report.result == outcome::floods &&
                                  report.cause.find(cause) != std::string::npos)
         << report.text;
}

inline testing::AssertionResult rests_on(const check_report& report, pass_basis basis) {
  return testing::AssertionResult(report.passed() && report.basis == basis) << report.text;
}

}  // namespace hashflood::test
