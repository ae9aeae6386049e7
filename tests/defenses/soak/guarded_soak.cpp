// 10^8 inserts of ordinary keys under real secrets. Fails if a table escalates or loses a key.
#include <algorithm>
#include <cstdint>
#include <cstdio>

#include <hashflood/guarded_set.hpp>

#include "defenses/guarded/ordinary_key_kinds.hpp"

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

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): an exception fails the run, as it should.
int main() {
  using namespace hashflood::test;
  const std::array passed{soak("random", random_key), soak("consecutive", consecutive_key),
                          soak("strided", strided_key), soak("words", word_key), soak("UUIDs", uuid_key)};
  return std::ranges::count(passed, false) == 0 ? 0 : 1;
}
