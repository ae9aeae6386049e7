#pragma once

#include <span>
#include <string>

#include "check/runner.hpp"
#include "check/table/restart.hpp"

// The text and the figures of a check in process. Each function fills in `report`, and gives its lines.
namespace hashflood::detail::checking {

std::string describe_finding(const attack_result& deciding, check_report& report);

/// Saves the keys of a failure, and says how to replay it.
std::string describe_replay(const attack_result& failed, const key_view& view, const std::string& folder,
                            const check_call& call, check_report& report);

std::string describe_pass(const size_plan& sizes, std::span<const attack_result> results,
                          check_report& report);

/// What the pass rests on, and what was and was not tried.
std::string describe_basis(const check_report& report);

}  // namespace hashflood::detail::checking
