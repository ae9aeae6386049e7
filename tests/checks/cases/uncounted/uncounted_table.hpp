#pragma once

#include <cstdint>

// A table in a library that is built without the meter.
namespace hashflood::test {

struct uncounted_table;
using uncounted_hash = std::uint64_t (*)(std::uint64_t);

uncounted_table* uncounted_new(uncounted_hash hash);
void uncounted_insert(uncounted_table* table, std::uint64_t key);
bool uncounted_contains(const uncounted_table* table, std::uint64_t key);

}  // namespace hashflood::test
