#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <gtest/gtest.h>

#include "support/run_program.hpp"

namespace hashflood::test {

/// The command of this build.
std::string hashflood_program();

program_result run_hashflood(std::vector<std::string> words, std::string_view input = "");

/// Exit code 2, nothing on standard output, and one line on standard error that holds `cause`.
testing::AssertionResult is_refusal(const program_result& result, std::string_view cause);

/// Split at spaces.
std::vector<std::string> words_of(const std::string& line);

/// No line is wider than 80 columns, except one that holds a path or a command to paste.
testing::AssertionResult fits_a_terminal(const std::string& text);

}  // namespace hashflood::test
