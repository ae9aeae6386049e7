// What an attack costs the attacker: keys a second from each construction, and candidates a second in bucket
// search beside the rate of the hash alone.
#include "suites.hpp"

#include <cstdint>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <hashflood/craft.hpp>
#include <hashflood/detail/ordinary_keys.hpp>
#include <hashflood/detail/parallel.hpp>

namespace hashflood::bench {
namespace {

struct generation {
  std::string attack;
  std::string hash;
  hash_parameters parameters{};
  std::uint64_t count = 65'536;
  key_rules rules{};
};

/// The time includes finding the construction and verifying every key.
void generate_keys(benchmark::State& state, const generation& cell) {
  const std::unique_ptr<fixed_hash> hash = make_hash(cell.hash, cell.parameters);
  const craft_request request{.count = cell.count, .rules = cell.rules, .attack = cell.attack, .threads = 1};
  std::int64_t keys = 0;
  while (state.KeepRunning()) {
    stream_keys(*hash, request,
                [&](const key_list& batch) { keys += static_cast<std::int64_t>(key_count(batch)); });
  }
  state.SetItemsProcessed(keys);
}

/// One core, on keys as long as those that the search tries.
void hash_alone(benchmark::State& state, const std::string& name, std::uint64_t buckets) {
  const std::unique_ptr<fixed_hash> hash = make_hash(name);
  const std::size_t length =
      std::get<string_keys>(
          craft_keys(*make_hash(name, {.buckets = buckets}), {.count = 256, .attack = "bucket-search"}).keys)
          .front()
          .size();
  const string_keys keys =
      detail::ordinary_strings(512, {.min_length = length, .max_length = length}, experiment_seed{1});
  std::vector<std::uint64_t> values(keys.size());
  while (state.KeepRunning()) {
    hash->evaluate(keys, values);
    benchmark::DoNotOptimize(values.data());
  }
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(keys.size()));
}

/// All cores. An item is one of the `buckets` tries that a key is worth, so any waste lowers the rate.
void search_bucket(benchmark::State& state, const std::string& name, std::uint64_t buckets,
                   std::uint64_t count) {
  const std::unique_ptr<fixed_hash> hash = make_hash(name, {.buckets = buckets});
  std::uint64_t seed = 0;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        craft_keys(*hash, {.count = count, .attack = "bucket-search", .seed = experiment_seed{++seed}}));
  }
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(count * buckets));
  state.counters["cores"] = detail::available_cores();
}

void register_generation() {
  constexpr std::uint64_t million = 1'000'000;
  const std::vector<generation> cells{
      {"multiples", "division", {.buckets = 1000}, million},
      {"multiples", "linear", {.buckets = 1000}, million},
      {"interval", "multiplication", {.buckets = 1000}, million},
      {"folded-interval", "boost-mulx", {.buckets = 1000}, million},
      {"invert-mixer", "boost-mixer", {.buckets = 1000}, million},
      {"equivalent-blocks", "java-string"},
      {"equivalent-blocks",
       "polynomial",
       {.multiplier = 1'234'567'890'123'457, .modulus = detail::low_mask(61)}},
      {"thue-morse", "polynomial", {}, 4096},
      {"gf2-kernel", "crc32"},
      {"differential", "xxh32"},
      {"differential", "murmur3-32", {}, 65'536, {.alphabet = "bytes"}},
      {"invert-block", "murmur3-32"},
      {"invert-block", "libstdc++-string"},
      {"meet-in-the-middle", "fnv1a-32"},
      {"xor-lattice", "fnv1a-64"},
      {"birthday", "fnv1a-32"},
  };
  for (const generation& cell : cells) {
    const std::string name = fmt::format("generate/{}/{}/{}", cell.attack, cell.hash, cell.count);
    benchmark::RegisterBenchmark(name.c_str(), generate_keys, cell)->Unit(benchmark::kMillisecond);
  }
}

void register_search(const std::string& hash, std::uint64_t buckets, std::uint64_t count) {
  const auto name = [&](std::string_view work) {
    return fmt::format("search/{}/{}/{}", work, hash, buckets);
  };
  benchmark::RegisterBenchmark(name("hash-alone").c_str(), hash_alone, hash, buckets)->UseRealTime();
  benchmark::RegisterBenchmark(name("bucket-search").c_str(), search_bucket, hash, buckets, count)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace

void register_attack_suites() {
  register_generation();
  register_search("sha256", 1024, 2048);
  for (const char* hash : {"siphash13", "siphash24", "murmur3-32", "xxh32", "libstdc++-string"}) {
    register_search(hash, 10'007, 2048);
  }
}

}  // namespace hashflood::bench
