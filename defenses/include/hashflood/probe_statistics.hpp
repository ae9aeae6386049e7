#pragma once

#include <cstddef>

namespace hashflood {

/// How many groups the lookups of a guarded table read as it stands, and what its guard has done.
struct probe_statistics {
  /// Over the table's elements; 0 when it has none.
  double mean_hit = 0;
  std::size_t longest_hit = 0;
  /// Over all hash values.
  double mean_miss = 0;
  std::size_t longest_miss = 0;
  /// No lookup reads more. This is the table's `probe_bound`, unless no seed could keep that bound.
  std::size_t probe_limit = 0;
  std::size_t rekey_count = 0;
  /// The table has changed to SipHash.
  bool escalated = false;
};

}  // namespace hashflood
