#pragma once

#include <string>
#include <vector>

#include <hashflood/detail/record/record.hpp>

// How every format for people orders findings: failures first, and the rest in a few lines.
namespace hashflood::detail::rendering {

/// Only a finding makes a verdict good or bad news.
bool is_judged(const record& result);

/// What failed in any section, and then what could not be measured. It leaves out a finding that says no
/// more than the verdict.
std::vector<finding> problems_of(const record& result);

/// "FLOOD", "FAILED" or "NOT MEASURED".
std::string problem_word(const finding& problem);

/// The section's other findings. A few passes are listed, since they are its evidence; many are counted. Each
/// reason to skip gets one line.
std::vector<std::string> passes_and_skips(const record& result, const section& part);

}  // namespace hashflood::detail::rendering
