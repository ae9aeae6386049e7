// Puts the integers of standard input in a balanced tree.
#include <cstdint>
#include <iostream>
#include <set>

int main() {
  std::set<std::uint64_t> seen;
  for (std::uint64_t key = 0; std::cin >> key;) {
    seen.insert(key);
  }
}
