#pragma once

#include <variant>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/hashes/structure.hpp>

// One function for each row of the attack catalogue, and what they share.
namespace hashflood::detail {

using attack_preparer = key_source(const fixed_hash& hash, const craft_request& request);

attack_preparer prepare_multiples;
attack_preparer prepare_any_multiplier;
attack_preparer prepare_interval;
attack_preparer prepare_folded_interval;
attack_preparer prepare_mixer_inverse;
attack_preparer prepare_integer_kernel;
attack_preparer prepare_crc_kernel;
attack_preparer prepare_equivalent_blocks;
attack_preparer prepare_thue_morse;
attack_preparer prepare_differential;
attack_preparer prepare_zero_product;
attack_preparer prepare_block_inverse;
attack_preparer prepare_meet_in_the_middle;
attack_preparer prepare_xor_lattice;
attack_preparer prepare_birthday;
attack_preparer prepare_bucket_search;

template <class Form>
Form form_of(const fixed_hash& hash) {
  return std::get<Form>(structure_of(hash));
}

inline unsigned key_bits_for(const fixed_hash& hash, const craft_request& request) {
  return request.rules.key_bits.value_or(hash.key_bits());
}

/// `batch` as a list of `count` keys of one kind. It keeps its memory from call to call.
template <class Keys>
Keys& resized(key_list& batch, std::size_t count) {
  Keys& keys = std::holds_alternative<Keys>(batch) ? std::get<Keys>(batch) : batch.emplace<Keys>();
  keys.resize(count);
  return keys;
}

/// Throws `input_error` unless `existing`, the exact number of integer keys in `bucket`, is enough.
void require_integers(uint128 existing, std::uint64_t bucket, const fixed_hash& hash,
                      const craft_request& request);

}  // namespace hashflood::detail
