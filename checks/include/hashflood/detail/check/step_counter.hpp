#pragma once

#include <cstdint>

// The basic-block meter. `hashflood_count_steps(target)` makes the compiler call a counter at the top of each
// basic block of that target. Code of other targets, and of the C and C++ run-time libraries, counts nothing.
//
// The linker keeps one copy of each template instance. If an uncounted target uses the very same container
// type, its copy may be the one that stays; a hasher or value type of one's own avoids that.
namespace hashflood::detail {

/// The basic blocks that this thread has executed in counted code. It stays 0 without the meter.
std::uint64_t steps_so_far();

/// Calls `on_limit` from the counted code, once, when `steps_so_far()` reaches `steps`. It ends loops that
/// never would, and at the same point in every run.
void limit_steps(std::uint64_t steps, void (*on_limit)());

}  // namespace hashflood::detail
