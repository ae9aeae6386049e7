// 10^8 inserts of ordinary keys under real secrets. Fails if a table escalates or loses a key.
// Then counts what inserts cost against an adversary who reads every seed.
#include <algorithm>
#include <cstdint>
#include <cstdio>

#include <hashflood/guarded_set.hpp>

#include "defenses/guarded/ordinary_key_kinds.hpp"
#include "defenses/guarded/seed_reader.hpp"

namespace {

constexpr std::size_t inserts_per_kind = 20'000'000;

/// Each size of table gets an equal share of the inserts, and is filled to the highest load, where probes are
/// longest. Small tables try many seeds; large ones try many groups.
template <class Key>
bool soak(const char* kind, Key (*key_of)(std::uint64_t, std::uint64_t)) {
  constexpr std::array<std::size_t, 4> sizes{840, 13'440, 215'040, 3'440'640};
  std::size_t inserts = 0;
  std::size_t tables = 0;
  std::size_t rekeyings = 0;
  std::size_t failures = 0;
  std::size_t longest = 0;
  for (std::size_t stage = 0; stage < sizes.size(); ++stage) {
    for (; inserts < inserts_per_kind * (stage + 1) / sizes.size(); ++tables) {
      hashflood::guarded_set<Key> set;
      for (std::size_t index = 0; index < sizes[stage]; ++index) {
        set.insert(key_of(tables, index));
      }
      inserts += set.size();
      rekeyings += set.rekey_count();
      failures += set.escalated() || set.size() != sizes[stage] ? 1U : 0U;
      longest = std::max(longest, set.statistics().longest_hit);
    }
  }
  std::printf(
      "%-12s %zu inserts, %zu tables, %zu re-keyings, %zu escalated or short, longest hit %zu groups\n", kind,
      inserts, tables, rekeyings, failures, longest);
  return failures == 0;
}

/// The adversary takes its keys out again after each re-keying, so that the load stays the same.
bool flood(std::size_t ordinary_keys) {
  constexpr std::size_t rekeyings = 20;
  hashflood::guarded_set<std::uint64_t> set;
  for (std::uint64_t key = 0; key < ordinary_keys; ++key) {
    set.insert(key);
  }
  hashflood::test::seed_reader adversary;
  std::size_t inserts = 0;
  std::size_t moved = 0;
  std::size_t longest = 0;
  while (set.rekey_count() < rekeyings) {
    for (const std::size_t before = set.rekey_count(); set.rekey_count() == before; ++inserts) {
      set.insert(adversary.next_key(set));
      longest = std::max(longest, set.statistics().longest_hit);
    }
    moved += set.size() - 1;
    erase_if(set, [ordinary_keys](std::uint64_t key) { return key >= ordinary_keys; });
  }
  std::printf(
      "flooded      %zu keys at load %.2f: %zu inserts a re-keying, %zu moves an insert, longest hit %zu "
      "groups\n",
      set.size(), static_cast<double>(set.load_factor()), inserts / rekeyings, moved / inserts, longest);
  return set.size() == ordinary_keys && longest <= decltype(set)::probe_bound;
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): an exception fails the run, as it should.
int main() {
  using namespace hashflood::test;
  const std::array passed{soak("random", random_key),
                          soak("consecutive", consecutive_key),
                          soak("strided", strided_key),
                          soak("words", word_key),
                          soak("UUIDs", uuid_key),
                          flood(1'000),
                          flood(10'000),
                          flood(100'000)};
  return std::ranges::count(passed, false) == 0 ? 0 : 1;
}
