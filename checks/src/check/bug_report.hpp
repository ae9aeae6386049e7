#pragma once

#include <string>

#include "check/runner.hpp"

namespace hashflood::detail::checking {

/// The lines of a report from the attack to the remedy.
std::string bug_report(const attack_entry& attack, const evidence& found);

/// A label and its text, which is wrapped beside it.
std::string labelled(std::string_view label, std::string_view words);

}  // namespace hashflood::detail::checking
