#pragma once

#include <cstdint>

#include <hashflood/check_report.hpp>

// Counts in hardware the instructions that a worker's own thread executes in user space.
namespace hashflood::detail::checking {

bool start_counting_own_instructions();

/// Ends the worker if the counter has missed some, as it does when it is shared.
std::uint64_t read_own_instructions(const work_counter& unused);

}  // namespace hashflood::detail::checking
