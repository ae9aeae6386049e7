#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <hashflood/detail/blind_keys.hpp>
#include <hashflood/detail/hashes/word_hashes.hpp>

#include "algebra/counting.hpp"
#include "strings/constructions.hpp"

namespace hashflood::detail {
namespace {

string_goal blind_goal(const blind_request& request) { return {request.rules, request.count, request.seed}; }

unsigned blind_key_bits(const blind_request& request) {
  validate(request.rules);
  return request.rules.key_bits.value_or(64);
}

blind_attack polynomial_attack(std::string name, std::vector<std::uint64_t> multipliers, unsigned bits) {
  std::string listed;
  for (const std::uint64_t multiplier : multipliers) {
    listed += fmt::format("{}{}",
                          listed.empty()                     ? ""
                          : multiplier == multipliers.back() ? " or "
                                                             : ", ",
                          multiplier);
  }
  return {std::move(name),
          fmt::format("the hash is a polynomial with {} {}, which no start value repairs",
                      multipliers.size() == 1 ? "the multiplier" : "a multiplier such as", listed),
          [multipliers = std::move(multipliers), bits](const blind_request& request) {
            return equivalent_block_keys(multipliers, uint128{1} << bits, request);
          }};
}

blind_attack thue_morse_attack(unsigned bits) {
  return {fmt::format("thue-morse-{}", bits),
          fmt::format("the hash is a polynomial modulo 2^{} or less, or acts like one, which no choice of "
                      "multiplier repairs",
                      bits),
          [bits](const blind_request& request) { return thue_morse_keys(bits, request); }};
}

blind_attack crc_attack(std::string name, std::uint32_t generator) {
  return {std::move(name), "the hash is a CRC, which is linear over GF(2) from any start value",
          [generator](const blind_request& request) {
            return crc_kernel_keys({&generator, 1}, request);
          }};
}

blind_attack differential_attack(std::string_view name, std::string_view title, block_function function) {
  return {fmt::format("{}-differential", name),
          fmt::format("the hash is {}, which has collisions under every seed", title),
          [function](const blind_request& request) { return differential_keys(function, request); }};
}

std::vector<blind_attack> blind_string_attacks() {
  return {polynomial_attack("blocks-31", {31}, 64),
          polynomial_attack("blocks-33", {33}, 64),
          polynomial_attack("blocks-37", {37}, 64),
          polynomial_attack("blocks-131", {131}, 64),
          polynomial_attack("blocks-65599", {65599}, 64),
          polynomial_attack("blocks-common", {5, 17, 101, 257, 1000003}, 32),
          thue_morse_attack(32),
          thue_morse_attack(64),
          crc_attack("crc32-kernel", crc32_generator),
          crc_attack("crc32c-kernel", crc32c_generator),
          differential_attack("murmur2-32", "MurmurHash2", block_function::murmur2_32),
          differential_attack("murmur2-64", "MurmurHash64A, as in libstdc++", block_function::murmur2_64),
          differential_attack("murmur3-32", "MurmurHash3", block_function::murmur3_32),
          differential_attack("xxh32", "XXH32", block_function::xxh32)};
}

blind_attack mixer_attack(const mixer& mix, shared_bits shared, std::string_view ending) {
  return {fmt::format("invert-{}{}", mix.name, ending),
          fmt::format("the hash is the fixed mixer {}, which can be inverted", mix.name),
          [mix, shared](const blind_request& request) { return mixer_preimages(mix, shared, request); }};
}

std::vector<blind_attack> blind_integer_attacks() {
  std::vector<blind_attack> attacks{
      {"equal-halves", "the hash XORs the two halves of the key",
       [](const blind_request& request) {
         const unsigned half = std::clamp(blind_key_bits(request), 2U, 64U) / 2;
         return multiples_of((uint128{1} << half) + 1, request.count,
                             std::min(2 * half, blind_key_bits(request)));
       }},
      {"multiples-mersenne61", "the hash reduces the key modulo 2^61 - 1", [](const blind_request& request) {
         return multiples_of(low_mask(61), request.count, blind_key_bits(request));
       }}};
  for (const mixer& mix : known_mixers()) {
    // 32 bits are too few to share both ends.
    if (mix.bits == 64) {
      attacks.push_back(mixer_attack(mix, shared_bits::both, ""));
    } else {
      attacks.push_back(mixer_attack(mix, shared_bits::low, "-low"));
      attacks.push_back(mixer_attack(mix, shared_bits::top, "-top"));
    }
  }
  attacks.push_back({"invert-boost-mulx", "the hash is the fixed mixer boost-mulx, whose ends can be chosen",
                     [](const blind_request& request) { return folded_product_keys(boost_mulx, request); }});
  return attacks;
}

}  // namespace

string_keys equivalent_block_keys(std::span<const std::uint64_t> multipliers, uint128 modulus,
                                  const blind_request& request) {
  if (modulus == 0 || modulus > uint128{1} << 64) {
    throw input_error("the modulus of a polynomial hash must be from 1 to 2^64");
  }
  string_goal goal = blind_goal(request);
  return equivalent_blocks({multipliers, modulus}, goal).take(request.count);
}

string_keys thue_morse_keys(unsigned word_bits, const blind_request& request) {
  string_goal goal = blind_goal(request);
  return thue_morse_blocks(std::min(word_bits, 128U), goal).take(request.count);
}

string_keys crc_kernel_keys(std::span<const std::uint32_t> generators, const blind_request& request) {
  string_goal goal = blind_goal(request);
  return crc_kernel(generators, goal).take(request.count);
}

string_keys differential_keys(block_function function, const blind_request& request) {
  string_goal goal = blind_goal(request);
  if (function != block_function::xxh32) {
    return murmur_differential(function, goal).take(request.count);
  }
  key_product keys = xxh32_lane_differential(std::nullopt, goal);
  if (keys.size() < request.count) {
    keys = larger_of(std::move(keys), xxh32_tail_differential(std::nullopt, goal));
  }
  return keys.take(request.count);
}

string_keys short_xxh32_keys(const blind_request& request) {
  string_goal goal = blind_goal(request);
  return xxh32_tail_differential(std::nullopt, goal).take(request.count);
}

integer_keys mixer_preimages(const mixer& mix, shared_bits shared, const blind_request& request) {
  constexpr std::uint64_t most_search = 1 << 22;
  const unsigned key_bits = std::min(blind_key_bits(request), mix.bits);
  const unsigned missing = mix.bits - key_bits;
  const unsigned free_bits =
      std::min(doublings_for(request.count) + missing + (missing == 0 ? 0 : 1), mix.bits);
  const unsigned spare = mix.bits - free_bits;
  const unsigned shift = shared == shared_bits::top ? 0 : spare / (shared == shared_bits::both ? 2 : 1);
  const std::uint64_t last =
      std::min(low_mask(free_bits), std::max<std::uint64_t>(most_search, request.count));
  // One key is always there, since the values count on from its own.
  const std::uint64_t origin = mix(replay_source(request.seed).next() & low_mask(key_bits));
  // Searching is futile unless at least one preimage should fit, but for mixers that keep narrow keys narrow.
  const std::uint64_t tries = missing > 22 ? std::min<std::uint64_t>(last, request.count) : last;
  const mixer_inverse unmix(mix);
  integer_keys keys;
  for (std::uint64_t i = 0; i <= tries && keys.size() < request.count; ++i) {
    if (const std::uint64_t key = unmix(origin ^ i << shift % 64); key <= low_mask(key_bits)) {
      keys.push_back(key);
    }
  }
  return keys;
}

std::vector<blind_attack> blind_attacks(key_kind kind) {
  return kind == key_kind::integer ? blind_integer_attacks() : blind_string_attacks();
}

}  // namespace hashflood::detail
