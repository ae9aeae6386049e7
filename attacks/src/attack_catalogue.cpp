#include <array>

#include "attacks.hpp"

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

}  // namespace

std::span<const attack_entry> attack_catalogue() {
  constexpr key_kind integer = key_kind::integer;
  static constexpr auto rows = std::to_array<attack_entry>({
      {"multiples", "r + i * m / gcd(a, m): every key of one residue", integer, has_form<residue_form>,
       prepare_multiples},
      {"any-multiplier", "r + i * m, which collide even when a is secret", integer, is_plain_residue,
       prepare_any_multiplier},
      {"interval", "the keys whose product falls in one bucket's interval", integer, has_form<fraction_form>,
       prepare_interval},
      {"invert-mixer", "one bucket's values, run backwards through the mixer", integer, has_form<mixer>,
       prepare_mixer_inverse},
      // MORE
  });
  return rows;
}

}  // namespace hashflood::detail
