#pragma once

#include <string>
#include <vector>

#include <hashflood/detail/check/test_scope.hpp>

namespace hashflood::detail::checking {

test_scope running_test();

/// The arguments that run only this test, in place of those that the program was `given`. They write none of
/// the files of the original run.
std::vector<std::string> arguments_for(const test_scope& test, std::vector<std::string> given);

}  // namespace hashflood::detail::checking
