#pragma once

#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/record/record.hpp>
#include <hashflood/detail/theory/defense_catalogue.hpp>
#include <hashflood/fixed_hash.hpp>

namespace hashflood::detail {

/// How the distinct keys spread under `hash`, beside a random function and under `defense`. The record has
/// one finding, which fails for a flood. Takes linear time and memory, on crafted keys too.
record analyze_keys(key_list keys, const fixed_hash& hash, const defense_entry& defense,
                    key_encoding spelling, experiment_seed seed);

}  // namespace hashflood::detail
