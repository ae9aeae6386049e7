// Prints seeded hashes, and what each container holds. With an argument, it asks a map for a missing key.

// Qt's keywords.
#define slots
#define signals public
#define emit
#define foreach for
#define forever for (;;)

#include <array>
#include <cstdio>
#include <string>
#include <vector>

#include <hashflood/defenses.hpp>

namespace {

void print(std::size_t number) { std::printf("%zu\n", number); }

template <class Key>
void print_hashes(const Key& key) {
  hashflood::replay_source source(hashflood::experiment_seed{1});
  print(sizeof(hashflood::seeded_hash<Key>));
  print(hashflood::seeded_hash<Key>::drawn_from(source)(key));
  print(hashflood::sip_hash<Key>::drawn_from(source)(key));
}

#ifdef __x86_64__
/// Need only compile.
[[gnu::target("arch=haswell"), gnu::used]] std::size_t tuned_caller(
    hashflood::guarded_map<std::string, int>& map, const hashflood::seeded_hash<int>& hash) {
  map["a"] = 1;
  map.emplace("b", 2);
  map.try_emplace(std::string("c"), 3);
  map.erase(map.find("a"));
  for (const auto& entry : map) {
    print(map.hash_function()(entry.first));
  }
  return map.erase("b") + map.count("c") + (map.contains("d") ? hash(1) : 0);
}
#endif

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): an exception fails the test, as it should.
int main(int count, char** /*arguments*/) {
  print_hashes(std::array<hashflood::uint128, 2>{1, 2});
  print_hashes(std::vector<__int128_t>{-1});
  print_hashes(hashflood::uint128{3});
#ifdef __SIZEOF_FLOAT128__
  print_hashes(static_cast<__float128>(1.5));
#endif

  hashflood::guarded_map<std::string, std::size_t> guarded;
  hashflood::skip_list_map<int, std::size_t> ordered;
  for (int key = 0; key < 1'000; ++key) {
    ++guarded[std::to_string(key % 300)];
    ++ordered[key % 300];
  }
  const hashflood::static_map<int, std::size_t> fixed(ordered.begin(), ordered.end());
  hashflood::secret_source source;
  print(guarded.at("7") + ordered.at(7) + fixed.at(7) + hashflood::carter_wegman::drawn_from(source, 1)(5));
  std::fflush(stdout);
  return count > 1 ? static_cast<int>(guarded.at("missing")) : 0;
}
