#pragma once

#include <hashflood/detail/battery/battery.hpp>

namespace hashflood::detail {

key_recipes stride_recipes(const key_domain& space);
key_recipes fold_recipes(const key_domain& space);
key_recipes multiple_recipes(const key_domain& space);
key_recipes numeric_string_recipes(const key_domain& space);

key_recipes window_recipes(const key_domain& space, experiment_seed seed);
key_recipes padding_recipes(const key_domain& space, experiment_seed seed);
key_recipes rearrangement_recipes(const key_domain& space, experiment_seed seed);
key_recipes crc_recipes(const key_domain& space, experiment_seed seed);

}  // namespace hashflood::detail
