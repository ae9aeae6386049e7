#pragma once

#include <span>

#include <hashflood/detail/experiments/table_catalogue.hpp>
#include <hashflood/detail/progress.hpp>
#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// Runs every experiment of the demo. It opens with the section "story", whose diagrams and table
/// "summary" are enough for a terminal. The real containers among `tables` get a section of their own.
record demo_record(std::span<const table_entry> tables, experiment_seed seed,
                   const progress_listener& progress);

}  // namespace hashflood::detail
