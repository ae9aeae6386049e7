#pragma once

#include "check/program/examiner.hpp"

// The attacks that study the values of `--hash-command`.
namespace hashflood::detail::checking {

void examine_hash_structure(examiner& judge, examination& so_far);
void examine_bucket_search(examiner& judge, examination& so_far);
void examine_clock_seed(examiner& judge, examination& so_far);

/// Throws what the attacks would, before time is spent on the others.
void try_hash_command(const program_runner& runner);

}  // namespace hashflood::detail::checking
