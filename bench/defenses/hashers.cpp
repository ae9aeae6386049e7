#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <benchmark/benchmark.h>
#if HASHFLOOD_HAVE_WYHASH
#include <wyhash.h>
#endif
#if HASHFLOOD_HAVE_XXHASH
#define XXH_INLINE_ALL
#include <xxhash.h>
#endif

#include <hashflood/detail/siphash.hpp>
#include <hashflood/seeded_hash.hpp>

#include "defenses/subjects.hpp"

namespace hashflood::bench {
namespace {

struct string_mix {
  const char* work;
  std::size_t count;
  std::size_t shortest;
  std::size_t longest;

  std::string name(const std::string& subject) const {
    return "hash/" + std::string(work) + "/" + subject + "/" + std::to_string(longest);
  }
};

// Both fit in the second-level cache.
constexpr std::array string_mixes{string_mix{"short", 1'024, 8, 32}, string_mix{"long", 32, 4'096, 4'096}};

template <std::invocable<std::string_view> Hash>
void time_hash(benchmark::State& state, const string_mix& mix, Hash hash) {
  replay_source source(experiment_seed{1});
  std::vector<std::string> strings(mix.count);
  for (std::string& string : strings) {
    string = random_letters(source, mix.shortest, mix.longest);
  }
  for ([[maybe_unused]] const auto iteration : state) {
    std::uint64_t sum = 0;
    for (const std::string& string : strings) {
      sum += hash(string);
    }
    benchmark::DoNotOptimize(sum);
  }
  count_items(state, mix.count);
}

template <std::invocable<std::string_view> Hash>
void add_hasher(const std::string& name, const string_mix& mix, Hash hash) {
  benchmark::RegisterBenchmark(name.c_str(), time_hash<Hash>, mix, hash);
}

}  // namespace

void register_hashers() {
  secret_source secrets;
  const detail::sip_key key{secrets.next(), secrets.next()};
  for (const string_mix& mix : string_mixes) {
    add_hasher(mix.name("seeded_hash"), mix, seeded_hash<std::string_view>());
    add_hasher(mix.name("siphash13"), mix,
               [key](std::string_view bytes) { return detail::siphash<1, 3>(key, bytes); });
#if HASHFLOOD_HAVE_XXHASH
    // With a seed, XXH3 would derive a 192-byte secret anew for each long string.
    add_hasher(mix.name("xxh3"), mix,
               [](std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); });
#else
    register_missing_peer(mix.name("xxh3"), "xxHash");
#endif
#if HASHFLOOD_HAVE_WYHASH
    add_hasher(mix.name("wyhash"), mix,
               [key](std::string_view bytes) { return wyhash(bytes.data(), bytes.size(), key.low, _wyp); });
#else
    register_missing_peer(mix.name("wyhash"), "wyhash");
#endif
  }
}

}  // namespace hashflood::bench
