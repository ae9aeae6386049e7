#include <array>

#include "attacks.hpp"
#include "strings/word_chain.hpp"

namespace hashflood::detail {
namespace {

template <class... Forms>
bool has_form(const fixed_hash& hash) {
  const hash_structure structure = structure_of(hash);
  return (std::holds_alternative<Forms>(structure) || ...);
}

bool is_plain_residue(const fixed_hash& hash) {
  return has_form<residue_form>(hash) && !form_of<residue_form>(hash).period;
}

bool is_odd_word_polynomial(const fixed_hash& hash) {
  const hash_structure structure = structure_of(hash);
  const auto* form = std::get_if<polynomial_form>(&structure);
  return form != nullptr && form->multiplier % 2 == 1 && is_power_of_two(form->modulus);
}

bool has_small_reversible_state(const fixed_hash& hash) {
  const std::optional<chain_shape> shape = chain_shape_of(structure_of(hash));
  return shape && shape->reversible && shape->state_bits <= 40;
}

/// A walk on fewer states ends in a cycle before it is of use.
bool has_wide_state(const fixed_hash& hash) {
  const std::optional<chain_shape> shape = chain_shape_of(structure_of(hash));
  return shape && shape->state_bits >= 16;
}

key_source prepare_kernel(const fixed_hash& hash, const craft_request& request) {
  return hash.kind() == key_kind::integer ? prepare_integer_kernel(hash, request)
                                          : prepare_crc_kernel(hash, request);
}

}  // namespace

std::span<const attack_entry> attack_catalogue() {
  constexpr key_kind integer = key_kind::integer;
  constexpr key_kind string = key_kind::string;
  static constexpr auto rows = std::to_array<attack_entry>({
      {"multiples", "r + i * m / gcd(a, m): every key of one residue", integer, has_form<residue_form>,
       prepare_multiples},
      {"any-multiplier", "r + i * m, which collide even when a is secret", integer, is_plain_residue,
       prepare_any_multiplier},
      {"interval", "the keys whose product falls in one bucket's interval", integer, has_form<fraction_form>,
       prepare_interval},
      {"folded-interval", "small keys, whose product's low word decides the bucket", integer,
       has_form<folded_product_form>, prepare_folded_interval},
      {"invert-mixer", "one bucket's values, run backwards through the mixer", integer, has_form<mixer>,
       prepare_mixer_inverse},
      {"gf2-kernel", "the kernel of a map that is linear over GF(2)", std::nullopt,
       has_form<binary_linear_form, crc_form>, prepare_kernel},
      {"equivalent-blocks", "blocks of equal polynomial value, such as Ez and FY", string,
       has_form<polynomial_form>, prepare_equivalent_blocks},
      {"differential", "differences that cancel whatever the seed", string, has_form<block_form>,
       prepare_differential},
      {"invert-block", "any words, then the one word that restores the state", string, has_form<block_form>,
       prepare_block_inverse},
      {"meet-in-the-middle", "heads hashed forwards meet tails hashed backwards", string,
       has_small_reversible_state, prepare_meet_in_the_middle},
      {"xor-lattice", "a short lattice vector, spelt with FNV's XORs", string, has_form<fnv_form>,
       prepare_xor_lattice},
      {"thue-morse", "blocks that collide under every odd multiplier", string, is_odd_word_polynomial,
       prepare_thue_morse},
      {"birthday", "chained birthday collisions, each by a rho search", string, has_wide_state,
       prepare_birthday},
      {"bucket-search", "try keys until enough share a bucket; beats any fixed hash", std::nullopt,
       [](const fixed_hash&) { return true; }, prepare_bucket_search},
  });
  return rows;
}

}  // namespace hashflood::detail
