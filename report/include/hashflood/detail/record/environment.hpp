#pragma once

#include <string_view>
#include <vector>

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

std::string_view hashflood_version();

/// The version, toolchain and machine of this run.
std::vector<fact> describe_environment();

}  // namespace hashflood::detail
