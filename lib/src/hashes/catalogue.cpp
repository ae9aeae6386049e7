#include <array>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>

#include "hashes/makers.hpp"

namespace hashflood {
namespace detail {

std::span<const hash_entry> hash_catalogue() {
  constexpr key_kind integer = key_kind::integer;
  constexpr key_kind string = key_kind::string;
  constexpr parameter_use sized{.word_bits = true};
  constexpr parameter_use scaled{.multiplier = true, .word_bits = true};
  constexpr parameter_use seeded{.start = true};
  constexpr parameter_use keyed{.key = true};
  constexpr bool both_kinds = true;
  constexpr bool needs_buckets = true;
  static constexpr auto rows = std::to_array<hash_entry>({
      {"division", "k mod m", integer, make_division, sized, both_kinds, needs_buckets},
      {"multiplication", "floor(m * frac(k * A)), with Knuth's A by default", integer, make_multiplication,
       scaled, both_kinds},
      {"linear", "a * k mod m", integer, make_linear, scaled, both_kinds, needs_buckets},
      {"radix128", "a string as a number in radix 128", string, make_radix128},
      {"identity", "the key itself, as in std::hash", integer, make_identity, sized},
      {"xor-fold", "low half XOR high half, as in Java's Long", integer, make_xor_fold, sized},
      {"fibonacci", "the top bits of k * 2^64 / golden ratio", integer, make_fibonacci, sized},
      {"splitmix64", "one step of SplitMix64", integer, make_splitmix64},
      {"murmur-finalizer", "MurmurHash3's fmix64 or fmix32", integer, make_murmur_finalizer, sized},
      {"boost-mixer", "the mixer of Boost 1.81's flat maps", integer, make_boost_mixer},
      {"boost-mulx", "the mixer of Boost's flat maps from 1.82 on", integer, make_boost_mulx},
      {"wang32", "Thomas Wang's mixer of 32 bits, as in V8", integer, make_wang32},
      {"cpython-int", "k mod (2^61 - 1), as in CPython", integer, make_cpython_int},
      {"java-string", "Java's String.hashCode: h * 31 + c", string, make_java_string, seeded},
      {"djb33",
       "h * 33 + c from 5381, as in GLib and PHP",
       string,
       make_djb33,
       {.word_bits = true, .start = true}},
      {"polynomial",
       "h * a + c, in a word or modulo a prime",
       string,
       make_polynomial,
       {.multiplier = true, .word_bits = true, .start = true, .modulus = true}},
      {"fnv1a-32", "FNV-1a, 32 bits", string, make_fnv1a_32, seeded},
      {"fnv1a-64", "FNV-1a, 64 bits", string, make_fnv1a_64, seeded},
      {"fnv1-32", "FNV-1, 32 bits, as in bash", string, make_fnv1_32, seeded},
      {"fnv1-64", "FNV-1, 64 bits", string, make_fnv1_64, seeded},
      {"djb33-xor", "h * 33 XOR c from 5381, as in cdb", string, make_djb33_xor, seeded},
      {"sdbm", "h * 65599 + c, as in gawk", string, make_sdbm, seeded},
      {"tcl-string", "h * 9 + c, as in Tcl", string, make_tcl_string, seeded},
      {"one-at-a-time", "Bob Jenkins's one-at-a-time hash", string, make_one_at_a_time, seeded},
      {"crc32", "CRC-32, as in zlib", string, make_crc32, seeded},
      {"crc32c", "CRC-32C, as in the SSE 4.2 instruction", string, make_crc32c, seeded},
      {"murmur2-32", "MurmurHash2, 32 bits", string, make_murmur2_32, seeded},
      {"murmur3-32", "MurmurHash3_x86_32", string, make_murmur3_32, seeded},
      {"xxh32", "xxHash, 32 bits", string, make_xxh32, seeded},
      {"libstdc++-string", "libstdc++'s std::hash<std::string>, a MurmurHash2", string, make_libstdcxx_string,
       seeded},
      {"wyhash", "wyhash's first final version, of 2020", string, make_wyhash, seeded},
      {"wyhash-4.3", "wyhash, final version 4.3", string, make_wyhash_4_3, seeded},
      {"rapidhash", "rapidhash V3", string, make_rapidhash, seeded},
      {"xxh3", "XXH3, 64 bits", string, make_xxh3, seeded},
      {"abseil-string", "absl::Hash<std::string> in Abseil 20220623", string, make_abseil_string, seeded},
      {"siphash13", "SipHash-1-3 with a known key", string, make_siphash13, keyed, both_kinds},
      {"siphash24", "SipHash-2-4 with a known key", string, make_siphash24, keyed, both_kinds},
      {"sha256", "the first 64 bits of SHA-256", string, make_sha256, {}, both_kinds},
  });
  return rows;
}

}  // namespace detail

std::unique_ptr<fixed_hash> make_hash(std::string_view name, const hash_parameters& parameters) {
  const detail::hash_entry& entry = detail::find_named(detail::hash_catalogue(), name, "hash");
  const auto refuse_unused = [&](bool given, bool used, std::string_view flag) {
    if (given && !used) {
      throw input_error(fmt::format("{} takes no {}", name, flag));
    }
  };
  refuse_unused(parameters.multiplier.has_value(), entry.uses.multiplier, "--multiplier");
  refuse_unused(parameters.word_bits.has_value(), entry.uses.word_bits, "--word-bits");
  refuse_unused(parameters.start.has_value(), entry.uses.start, "--start");
  refuse_unused(parameters.modulus.has_value(), entry.uses.modulus, "--modulus");
  refuse_unused(parameters.key.has_value(), entry.uses.key, "--key");
  hash_parameters settled = parameters;
  settled.keys = parameters.keys.value_or(entry.kind);
  refuse_unused(settled.keys != entry.kind, entry.takes_both_kinds,
                entry.kind == key_kind::integer ? "string keys" : "integer keys");
  if (parameters.buckets == 0U) {
    throw input_error("--buckets must be at least 1, not 0");
  }
  if (entry.needs_buckets && !parameters.buckets) {
    throw input_error(fmt::format("{} needs --buckets", name));
  }
  return entry.make(entry.name, std::move(settled));
}

}  // namespace hashflood
