#pragma once

#include <cstddef>
#include <functional>

namespace hashflood::detail {

/// The cores that this process may run on.
unsigned available_cores();

/// Runs task(0) … task(count − 1) on `threads` threads (0: all cores), starting them in order. After an
/// exception no further task starts, and that of the lowest index is rethrown. A nested call stays on its
/// thread.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task, unsigned threads = 0);

}  // namespace hashflood::detail
