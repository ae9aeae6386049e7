#pragma once

#include <vector>

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// One record for all: shards of a run are joined, and different runs follow each other. Throws
/// `input_error` when, among several records, a shard is missing or given twice.
record merge_records(std::vector<record> records);

}  // namespace hashflood::detail
