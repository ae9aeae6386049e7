#include <cstdint>
#include <exception>
#include <string>
#include <unordered_map>

#include <hashflood/defenses.hpp>

int main() {
  try {
    std::unordered_map<std::string, int, hashflood::seeded_hash<std::string>> drop_in;
    hashflood::guarded_map<std::uint64_t, int> guarded;
    for (std::uint64_t key = 0; key < 1000; ++key) {
      ++drop_in[std::string(key % 100, 'x')];
      ++guarded[key << 32];
    }
    return drop_in.size() == 100 && drop_in.at("xx") == 10 && guarded.size() == 1000 ? 0 : 1;
  } catch (const std::exception&) {
    return 1;
  }
}
