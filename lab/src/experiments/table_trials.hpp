#pragma once

#include <hashflood/detail/experiments/table_catalogue.hpp>

namespace hashflood::detail {

trial_costs measure_chained(const trial& run);
trial_costs measure_linear_probing(const trial& run);
trial_costs measure_quadratic_probing(const trial& run);
trial_costs measure_double_hashing(const trial& run);

trial_costs measure_direct(const trial& run);
trial_costs measure_perfect(const trial& run);
trial_costs measure_skip_list(const trial& run);

trial_costs measure_std_map(const trial& run);
trial_costs measure_guarded_map(const trial& run);

}  // namespace hashflood::detail
