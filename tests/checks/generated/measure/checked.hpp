#pragma once

#include <hashflood/check_report.hpp>

#include "checks/generated/subjects/design.hpp"

namespace hashflood::test::generated {

/// Runs the in-process check on a design, as a user would, with real secrets.
check_report check_design(const design& plan, const check_options& options);

}  // namespace hashflood::test::generated
