#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace hashflood::cli {

inline constexpr const char* tagline = "show hash flooding, test for it and prevent it";
inline constexpr const char* exit_code_help =
    "Exit codes: 0 done, or resists; 1 flooding found, a claim refuted or a regression; 2 bad usage or "
    "input; "
    "3 could not measure.";

std::string usage_of(const command& described);

/// The option's help, with its choices.
std::string describe(const option& described);
std::string describe(const operand_list& described);

std::string help_for(const command& described);
std::string overview_of(const std::vector<command>& commands);

std::string manual_page(const std::vector<command>& commands);
std::string bash_completion(const std::vector<command>& commands);
std::string fish_completion(const std::vector<command>& commands);
std::string zsh_completion(const std::vector<command>& commands);

}  // namespace hashflood::cli
