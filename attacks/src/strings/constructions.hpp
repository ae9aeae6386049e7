#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include <hashflood/craft.hpp>
#include <hashflood/detail/hashes/structure.hpp>

#include "algebra/lattice.hpp"
#include "strings/key_frame.hpp"
#include "strings/key_product.hpp"

// Each construction gives at least the keys asked for or, where the rules leave no room, as many as it can.
// Those that search throw `attack_obstacle` when the budget is in the way.
namespace hashflood::detail {

struct string_goal {
  string_goal(const key_rules& rules, std::uint64_t wanted, experiment_seed seed)
      : frame(rules), count(wanted), random(seed) {}

  key_frame frame;
  std::uint64_t count;
  replay_source random;
  std::uint64_t budget = craft_request{}.budget;
  unsigned threads = 0;
  progress_listener progress{};
  /// The whole hash value to reach, with keys of one length. Only meeting in the middle and inverting a block
  /// aim at it.
  std::optional<std::uint64_t> value{};

  const letter_set& alphabet() const { return frame.alphabet(); }
  /// The shortest key whose body reaches `end`, for stages to be added to.
  key_product blank(std::size_t end) { return key_product(frame.blank(end, random)); }
};

key_product equivalent_blocks(const polynomial_family& family, string_goal& goal);
key_product thue_morse_blocks(unsigned word_bits, string_goal& goal);

/// Gives the values of keys of one length under a map that is affine over GF(2).
using affine_hash = std::function<std::vector<std::uint64_t>(const string_keys& keys)>;
key_product kernel_toggles(const affine_hash& hash, unsigned value_bits, string_goal& goal);
/// For one or two generators.
key_product crc_kernel(std::span<const std::uint32_t> generators, string_goal& goal);

key_product murmur_differential(block_function function, string_goal& goal);
/// With a `seed`, only differences that hold under it are used.
key_product xxh32_lane_differential(std::optional<std::uint32_t> seed, string_goal& goal);
key_product xxh32_tail_differential(std::optional<std::uint32_t> seed, string_goal& goal);

/// With `steered`, the suffix keeps its effect on the value. Throws `attack_obstacle` when only the alphabet
/// is in the way.
key_product zero_product_keys(const zero_product_form& form, bool steered, string_goal& goal);

key_product block_inverses(const hash_structure& structure, string_goal& goal);
key_product meet_in_the_middle(const hash_structure& structure, string_goal& goal);
key_product chained_birthdays(const hash_structure& structure, string_goal& goal);
key_product fnv_lattice_blocks(const fnv_form& form, string_goal& goal);

inline key_product larger_of(key_product first, key_product second) {
  return first.size() >= second.size() ? std::move(first) : std::move(second);
}

}  // namespace hashflood::detail
