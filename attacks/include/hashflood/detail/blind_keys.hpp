#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <hashflood/detail/hashes/structure.hpp>
#include <hashflood/experiment_seed.hpp>
#include <hashflood/key_rules.hpp>
#include <hashflood/keys.hpp>

// Keys that collide under a whole kind of hash, whatever its seed, and so need no look at the target.
//
// Each function gives `count` distinct keys within the rules, or as many as the rules leave room for, which
// may be just one. The first n keys of a set collide too. Strings of one set have one length. A few thousand
// keys take about a millisecond, unless a comment says otherwise.
namespace hashflood::detail {

struct blind_request {
  std::size_t count = 0;
  key_rules rules{};
  experiment_seed seed{0};
};

/// One value under h ← h·a + byte mod `modulus` (up to 2^64), from any start, for all the `multipliers` a at
/// once. A doubling takes 2 bytes or fewer for one multiplier below the alphabet's span, else about a byte
/// for each 6 bits of modulus and multiplier. Several multipliers, or a tight length limit, take up to 25 ms.
string_keys equivalent_block_keys(std::span<const std::uint64_t> multipliers, uint128 modulus,
                                  const blind_request& request);

/// One value under every polynomial hash with an odd multiplier modulo 2^word_bits, from any start. A block
/// takes 128 bytes for 32 bits and 1,024 for 64, and multiplies the keys by the size of an alphabet without
/// gaps.
string_keys thue_morse_keys(unsigned word_bits, const blind_request& request);

/// One value under the reflected CRCs with all these `generators`, from any start. About 8 bytes a generator.
string_keys crc_kernel_keys(std::span<const std::uint32_t> generators, const blind_request& request);

/// One value under every seed; a doubling takes 4 or 8 bytes. The Murmur differentials fix the differences of
/// bytes, so narrow alphabets have none, and MurmurHash2's need bytes above 127. For XXH32 a rare seed splits
/// the set in two; where the rules allow fewer bytes than that takes, it gives `short_xxh32_keys`.
string_keys differential_keys(block_function function, const blind_request& request);

/// Keys with 8 varying bytes that fall on at most four values of XXH32 under every seed. Up to 15 ms.
string_keys short_xxh32_keys(const blind_request& request);

/// Which bits of their hash values the keys share.
enum class shared_bits { low, top, both };

/// Preimages of values that share all the bits they can: the values differ only in their top bits (for
/// `low`), their low bits (for `top`) or their middle bits. Where keys are narrower than the mixer it has to
/// search, and gives up after about 30 ms.
integer_keys mixer_preimages(const mixer& mix, shared_bits shared, const blind_request& request);

/// Keys whose values share as many top bits as they can and, if there is room, their low byte.
integer_keys folded_product_keys(folded_product_form form, const blind_request& request);

}  // namespace hashflood::detail
