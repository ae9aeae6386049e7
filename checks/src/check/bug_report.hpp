#pragma once

#include <string>

#include "check/runner.hpp"

namespace hashflood::detail::checking {

/// The lines of a report from the attack to the remedy.
std::string bug_report(const attack_entry& attack, const evidence& found);

/// A label and its text, which is wrapped beside it.
std::string labelled(std::string_view label, std::string_view words);

/// A cost or a slowdown, with a decimal only where it is small.
std::string amount(double value);

}  // namespace hashflood::detail::checking
