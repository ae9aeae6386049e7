#pragma once

#include "check/table/metered_table.hpp"

namespace hashflood::detail::checking {

/// Carries out a step of `action::churn`. Gives the misses that show what that has done to the table.
table_calls misses_under_churn(metered_table& table, const step& churn);

}  // namespace hashflood::detail::checking
