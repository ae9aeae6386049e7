#include "uncounted_table.hpp"

#include <unordered_set>

namespace hashflood::test {

struct uncounted_table {
  std::unordered_set<std::uint64_t, uncounted_hash> keys;
};

uncounted_table* uncounted_new(uncounted_hash hash) {
  return new uncounted_table{decltype(uncounted_table::keys)(0, hash)};
}
void uncounted_insert(uncounted_table* table, std::uint64_t key) { table->keys.insert(key); }
bool uncounted_contains(const uncounted_table* table, std::uint64_t key) { return table->keys.contains(key); }

}  // namespace hashflood::test
