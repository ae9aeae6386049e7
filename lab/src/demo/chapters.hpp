#pragma once

#include <span>
#include <string_view>
#include <vector>

#include <hashflood/detail/experiments/sweep_record.hpp>

namespace hashflood::detail {

/// An experiment on the textbook table of that name, with one defense.
experiment demo_experiment(std::string_view table, std::string_view defense, experiment_seed seed);

/// The section "story": real keys in their buckets.
section key_picture(experiment_seed seed);

/// The story in order, from the keys to the advice, and last the folded section "textbook-hashes".
std::vector<section> opening_story(experiment_seed seed);

section real_hashes_chapter(experiment_seed seed);
section containers_chapter(std::span<const table_entry> tables, experiment_seed seed);
section table_attacks_chapter(experiment_seed seed);
section grid_chapter(experiment_seed seed);
section unhashed_tables_chapter(experiment_seed seed);

}  // namespace hashflood::detail
