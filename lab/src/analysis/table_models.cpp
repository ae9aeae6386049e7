#include "analysis/table_models.hpp"

#include <array>

#include <hashflood/detail/analysis/analysis.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/modular.hpp>

namespace hashflood::detail::analyzing {
namespace {

constexpr std::string_view java_trees =
    "Java's HashMap turns long chains into trees, which bound the cost at about log n comparisons per key if "
    "the keys "
    "are Comparable, as strings and numbers are. Hashtable has no trees.";

slot_rule growing(std::uint64_t first, std::uint64_t (*next)(std::uint64_t size),
                  std::uint64_t (*spread)(std::uint64_t) = nullptr) {
  slot_rule rule{slot_choice::remainder, {first}, spread};
  while (rule.sizes.back() < 4 * limits::keys_in_memory) {
    rule.sizes.push_back(next(rule.sizes.back()));
  }
  return rule;
}

std::uint64_t twice_and_one(std::uint64_t size) { return 2 * size + 1; }
std::uint64_t prime_past_twice(std::uint64_t size) { return prime_at_least(2 * size + 1); }

std::uint64_t prime_below_next_power(std::uint64_t size) {
  std::uint64_t prime = 2 * std::bit_ceil(size) - 1;
  while (!is_prime(prime)) {
    prime -= 2;
  }
  return prime;
}

std::uint64_t java_spread(std::uint64_t value) { return value ^ value >> 16; }
std::uint64_t without_sign(std::uint64_t value) { return value & low_mask(31); }
std::uint64_t glib_spread(std::uint64_t value) { return value * 11 & low_mask(32); }

std::vector<table_model> make_table_models() {
  using enum crowding;
  const slot_rule low{slot_choice::low_bits};
  const slot_rule top{slot_choice::top_bits};
  const slot_rule libstdcxx{slot_choice::remainder,
                            {13,      29,      59,      127,      257,      541,      1109,      2357,
                             5087,    10273,   20753,   42043,    85229,    172933,   351061,    712697,
                             1447153, 2938679, 5967347, 12117689, 24607243, 49969847, 101473717, 206062531}};
  const slot_rule dotnet{slot_choice::remainder,
                         {3,    7,     17,    37,    89,     197,    431,    919,     1931,    4049,
                          8419, 17519, 36353, 75431, 156437, 324449, 672827, 1395263, 2893249, 5999471}};
  const std::vector<std::string_view> of_java{"java-string", "identity (32 bits)", "xor-fold"};
  const std::vector<std::string_view> of_std{"identity", "libstdc++-string"};
  return {
      {"chained", "a table with chains", same_slot, {low, top}, 1, {}, true},
      {"linear-probing", "a table with linear probing", nearby_slots, {low, top}, 0.9, {}, true},
      {"quadratic-probing", "a table with quadratic probing", same_slot, {low, top}, 0.9},
      {"double-hashing", "a table with double hashing", same_value, {low}, 0.9},
      {"std-unordered-map", "GCC's std::unordered_map", same_slot, {libstdcxx}, 1, of_std, true},
      {"libc++-unordered-map",
       "libc++'s std::unordered_map",
       same_slot,
       {growing(2, prime_past_twice)},
       1,
       {"identity"}},
      {"boost-flat-map", "boost::unordered_flat_map", same_slot, {top}, 0.875, {"boost-mixer", "boost-mulx"}},
      {"absl-flat-map", "absl::flat_hash_map", same_value, {low}, 0.875, {"abseil-string"}},
      {"robin-map", "tsl::robin_map", nearby_slots, {low}, 0.5, of_std},
      {"glib-table",
       "GLib's GHashTable",
       same_slot,
       {growing(7, prime_below_next_power, glib_spread)},
       0.94,
       {"djb33", "djb33 (signed bytes)", "identity (32 bits)"}},
      {"java-hashmap",
       "Java's HashMap",
       same_slot,
       {{slot_choice::low_bits, {}, java_spread}},
       0.75,
       of_java,
       false,
       java_trees},
      {"java-hashtable",
       "Java's Hashtable",
       same_slot,
       {growing(11, twice_and_one, without_sign)},
       0.75,
       of_java},
      {"dotnet-dictionary", ".NET's Dictionary", same_slot, {dotnet}, 1, {"identity (32 bits)", "xor-fold"}},
      {"php-array",
       "PHP's arrays",
       same_slot,
       {low},
       1,
       {"identity", "djb33 (64 bits)", "djb33 (signed bytes)"}},
      {"cpython-dict",
       "CPython's dict",
       same_value,
       {low},
       0.67,
       {"cpython-int", "cpython-int (long numbers, UUIDs)", "siphash13", "siphash13 (CPython's text)"}},
      {"lua-table", "Lua's tables", same_slot, {growing(1, twice_and_one)}, 1, {"identity"}},
      {"tcl-array", "Tcl's arrays", same_slot, {low}, 3, {"tcl-string"}},
      {"guarded-map", "hashflood::guarded_map", same_slot, {top}, 0.875, {"seeded-hash"}},
  };
}

constexpr auto hash_uses = std::to_array<hash_use>({
    {"identity", "integer keys in C++'s std::hash, PHP, Lua, and .NET"},
    {"identity (32 bits)", "Java's Integer, .NET's Int32, and GLib's g_int_hash"},
    {"xor-fold", "Java's Long, and .NET's Int64", java_trees},
    {"fibonacci", "ska::flat_hash_map"},
    {"splitmix64", "many hand-written hashers for std::unordered_map"},
    {"murmur-finalizer", "many hand-written integer hashers"},
    {"boost-mixer", "the flat maps of Boost 1.81"},
    {"boost-mulx", "the flat maps of Boost 1.82 and later"},
    {"wang32", "integer keys in V8: Node.js and Chrome"},
    {"cpython-int", "integer keys in CPython's dict and set"},
    {"cpython-int (long numbers, UUIDs)", "int and uuid.UUID keys in CPython's dict and set"},
    {"java-string", "strings in Java, Kotlin, Scala and other languages of the JVM", java_trees},
    {"djb33", "GLib's g_str_hash, PHP's arrays, and zsh"},
    {"djb33 (64 bits)", "PHP's arrays, and GLib's g_str_hash"},
    {"djb33 (signed bytes)", "GLib's g_str_hash, and PHP's arrays on x86"},
    {"djb33-xor", "cdb"},
    {"sdbm", "gawk's arrays"},
    {"tcl-string", "Tcl's arrays and dictionaries"},
    {"fnv1-32", "bash's associative arrays"},
    {"fnv1a-32", "mawk's arrays, and MSVC's std::hash in 32-bit programs"},
    {"fnv1a-64", "MSVC's std::hash, and Rust's fnv crate"},
    {"one-at-a-time", "Perl before 5.18"},
    {"crc32", "zlib, and programs that shard by CRC-32"},
    {"crc32c", "tables that hash with the CRC instruction, such as DPDK's"},
    {"murmur2-32", "Redis before 4.0, and Kafka's partitioner, with seeds of their own"},
    {"murmur3-32", "jq's objects and OCaml's Hashtbl, with seeds of their own"},
    {"xxh32", "programs that use xxHash"},
    {"xxh3", "programs that use xxHash"},
    {"libstdc++-string", "GCC's std::hash<std::string>, and so std::unordered_map"},
    {"wyhash", "programs that use wyhash"},
    {"wyhash-4.3", "programs that use wyhash"},
    {"rapidhash", "programs that use rapidhash"},
    {"abseil-string", "Abseil's hash tables, in version 20220623"},
    {"siphash13", "CPython 3.11 and later under PYTHONHASHSEED=0, and Rust's DefaultHasher::new()"},
    {"siphash13 (CPython's text)", "CPython 3.11 and later under PYTHONHASHSEED=0"},
    {"siphash24", "CPython 3.4 to 3.10 under PYTHONHASHSEED=0"},
});

}  // namespace

const std::vector<table_model>& table_models() {
  static const std::vector<table_model> models = make_table_models();
  return models;
}

const table_model& table_of_guessed_size() {
  static const table_model table{
      "division", "a table that uses the division method", crowding::same_slot, {}};
  return table;
}

std::vector<std::string> analysis_table_names() { return names_in(table_models()); }

const hash_use* use_of(std::string_view hash) {
  const auto* found = std::find_if(hash_uses.begin(), hash_uses.end(),
                                   [hash](const hash_use& use) { return use.name == hash; });
  return found != hash_uses.end() ? found : nullptr;
}

}  // namespace hashflood::detail::analyzing
