#include <algorithm>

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

}  // namespace hashflood::detail
