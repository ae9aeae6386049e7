#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <benchmark/benchmark.h>
#if HASHFLOOD_HAVE_RAPIDHASH
#include <rapidhash.h>
#endif
#if HASHFLOOD_HAVE_WYHASH
#include <wyhash.h>
#endif
#if HASHFLOOD_HAVE_XXHASH || HASHFLOOD_HAVE_XXHASH_HEADER
#define XXH_INLINE_ALL
#include <xxhash.h>
#endif

#include <hashflood/detail/siphash.hpp>
#include <hashflood/seeded_hash.hpp>

#include "defenses/race.hpp"
#include "defenses/subjects.hpp"

namespace hashflood::bench {
namespace {

struct string_mix {
  const char* work;
  std::size_t shortest;
  std::size_t longest;

  std::string name(const std::string& subject) const {
    return "hash/" + std::string(work) + "/" + subject + "/" + std::to_string(longest);
  }
};

constexpr std::array<string_mix, 10> string_mixes{{{"short", 8, 32},
                                                   {"long", 4'096, 4'096},
                                                   {"range", 1, 7},
                                                   {"range", 8, 16},
                                                   {"range", 17, 32},
                                                   {"range", 33, 64},
                                                   {"range", 65, 128},
                                                   {"range", 129, 256},
                                                   {"range", 257, 1'024},
                                                   {"range", 4'096, 4'096}}};

/// Pieces of one text that fits in the first-level cache. Where their sizes vary, they are too many for a
/// branch predictor to learn.
std::vector<std::string_view> pieces_for(const string_mix& mix) {
  replay_source source(experiment_seed{1});
  static const std::string text = [source]() mutable { return random_letters(source, 24'576, 24'576); }();
  std::vector<std::string_view> pieces(mix.shortest == mix.longest ? 1'024 : 65'536);
  for (std::string_view& piece : pieces) {
    const std::size_t size = mix.shortest + detail::uniform_below(source, mix.longest - mix.shortest + 1);
    piece = std::string_view(text).substr(detail::uniform_below(source, text.size() - size), size);
  }
  return pieces;
}

template <std::invocable<std::string_view> Hash>
[[gnu::noinline]] void hash_all(const Hash& hash, const std::vector<std::string_view>& pieces) {
  std::uint64_t sum = 0;
  for (const std::string_view piece : pieces) {
    sum += hash(piece);
  }
  benchmark::DoNotOptimize(sum);
}

template <std::invocable<std::string_view> Hash>
job_maker hashing(const string_mix& mix, Hash hash) {
  return [mix, hash] {
    const std::vector<std::string_view> pieces = pieces_for(mix);
    const auto run = [hash, pieces] {
      hash_all(hash, pieces);
      return true;
    };
    return job{run, pieces.size()};
  };
}

}  // namespace

void register_hashers() {
  secret_source secrets;
  const detail::sip_key key{secrets.next(), secrets.next()};
  for (const string_mix& mix : string_mixes) {
    const job_maker seeded = hashing(mix, seeded_hash<std::string_view>());
    const auto add_peer = [&](const std::string& name, auto hash) {
      register_race(mix.name(name), hashing(mix, hash), seeded);
    };
    register_race(mix.name("seeded_hash"), seeded);
    add_peer("siphash13", [key](std::string_view bytes) { return detail::siphash<1, 3>(key, bytes); });
#if HASHFLOOD_HAVE_RAPIDHASH
    add_peer("rapidhash", [](std::string_view bytes) { return rapidhash(bytes.data(), bytes.size()); });
#else
    register_missing_peer(mix.name("rapidhash"), "rapidhash.h is not in HASHFLOOD_PEER_HEADERS");
#endif
#if HASHFLOOD_HAVE_XXHASH || HASHFLOOD_HAVE_XXHASH_HEADER
    // With a seed, XXH3 would derive a 192-byte secret anew for each long string.
    add_peer("xxh3", [](std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); });
#else
    register_missing_peer(mix.name("xxh3"), "xxHash is not installed");
#endif
#if HASHFLOOD_HAVE_WYHASH
    add_peer("wyhash",
             [key](std::string_view bytes) { return wyhash(bytes.data(), bytes.size(), key.low, _wyp); });
#else
    register_missing_peer(mix.name("wyhash"), "wyhash is not installed");
#endif
  }
}

}  // namespace hashflood::bench
