#pragma once

#include <cstdint>

namespace hashflood::detail {

struct tally {
  std::uint64_t operations = 0;
  std::uint64_t steps = 0;

  void add(std::uint64_t steps_taken) {
    ++operations;
    steps += steps_taken;
  }

  double mean() const {
    return operations == 0 ? 0 : static_cast<double>(steps) / static_cast<double>(operations);
  }
};

/// A step is one key compared in a chain, or one slot read in an open or direct table.
struct work_counts {
  tally insert;
  tally hit;
  tally miss;
  tally erase;
  tally rehash;  ///< One operation per rebuild; its steps are the old buckets read and the keys moved.
};

}  // namespace hashflood::detail
