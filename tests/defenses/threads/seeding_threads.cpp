// Threads seed hashers and tables at once, and read one shared table. Fails if two secrets are equal; under
// ThreadSanitizer, also on a data race.
#include <algorithm>
#include <cstdio>
#include <string>
#include <thread>
#include <vector>

#include <hashflood/guarded_set.hpp>
#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>

namespace {

constexpr std::size_t threads = 4;
constexpr std::size_t rounds = 2'000;  // Several refills of each reserve.
constexpr std::size_t secrets_per_round = 3;

void seed_repeatedly(const hashflood::guarded_set<int>& shared, std::vector<std::size_t>& hashes) {
  const std::string long_key(300, 'x');
  for (std::size_t round = 0; round < rounds && shared.contains(1); ++round) {
    hashes.push_back(hashflood::seeded_hash<std::string>()(long_key));
    hashes.push_back(hashflood::sip_hash<int>()(0));
    hashes.push_back(hashflood::guarded_set<int>(shared).hash_function()(0));
  }
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): an exception fails the test, as it should.
int main() {
  const hashflood::guarded_set<int> shared{1, 2, 3};
  std::vector<std::vector<std::size_t>> drawn(threads);
  std::vector<std::thread> workers;
  workers.reserve(threads);
  for (std::vector<std::size_t>& hashes : drawn) {
    workers.emplace_back([&shared, &hashes] { seed_repeatedly(shared, hashes); });
  }
  std::vector<std::size_t> all;
  for (std::size_t i = 0; i < threads; ++i) {
    workers[i].join();
    all.insert(all.end(), drawn[i].begin(), drawn[i].end());
  }
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  constexpr std::size_t expected = threads * rounds * secrets_per_round;
  std::printf("%zu distinct secrets of %zu\n", all.size(), expected);
  return all.size() == expected ? 0 : 1;
}
