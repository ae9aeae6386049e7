// Turns each string construction into a row of the attack catalogue.
#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "attacks.hpp"
#include "strings/constructions.hpp"
#include "strings/steering.hpp"

namespace hashflood::detail {
namespace {

using construction = std::function<key_product(string_goal& goal)>;

key_product build(const construction& construct, const key_rules& rules, const craft_request& request) {
  string_goal goal(rules, request.count, request.seed);
  goal.budget = request.budget;
  goal.threads = request.threads;
  goal.progress = request.progress;
  key_product keys = construct(goal);
  if (keys.size() >= request.count) {
    return keys;
  }
  const std::string narrowing = goal.frame.narrowing_rules();
  throw attack_obstacle(keys.size() > 1 ? fmt::format("can make only {} keys with {}", keys.size(), narrowing)
                                        : "cannot make that many with " + narrowing);
}

/// A construction makes all its keys reach one state. Letters after that move them together, and so steer
/// them all into the chosen bucket.
key_product build_in_bucket(const construction& construct, const fixed_hash& hash,
                            const craft_request& request) {
  key_rules reserved = request.rules;
  reserved.suffix.insert(0, steering_bytes(hash, request.rules), alphabet_of(reserved.alphabet).front());
  key_product keys = build(construct, reserved, request);
  const std::size_t length = keys.key().size();
  keys.key() = steered_key(hash, request, keys.key().substr(0, length - reserved.suffix.size()), length);
  return keys;
}

key_source source_from(const construction& construct, const fixed_hash& hash, const craft_request& request) {
  return [keys = request.bucket ? build_in_bucket(construct, hash, request)
                                : build(construct, request.rules, request)](
             std::size_t count, key_list& batch) mutable { keys.fill(resized<string_keys>(batch, count)); };
}

key_source chain_source(key_product (*construct)(const hash_structure&, string_goal&), const fixed_hash& hash,
                        const craft_request& request) {
  return source_from([&](string_goal& goal) { return construct(structure_of(hash), goal); }, hash, request);
}

}  // namespace

key_source prepare_crc_kernel(const fixed_hash& hash, const craft_request& request) {
  const std::uint32_t generator = form_of<crc_form>(hash).generator;
  return source_from([&](string_goal& goal) { return crc_kernel({&generator, 1}, goal); }, hash, request);
}

key_source prepare_equivalent_blocks(const fixed_hash& hash, const craft_request& request) {
  const auto form = form_of<polynomial_form>(hash);
  return source_from(
      [&](string_goal& goal) {
        return equivalent_blocks({{&form.multiplier, 1}, form.modulus}, goal);
      },
      hash, request);
}

key_source prepare_thue_morse(const fixed_hash& hash, const craft_request& request) {
  const unsigned bits = bit_length(form_of<polynomial_form>(hash).modulus - 1);
  return source_from([&](string_goal& goal) { return thue_morse_blocks(bits, goal); }, hash, request);
}

key_source prepare_differential(const fixed_hash& hash, const craft_request& request) {
  const auto form = form_of<block_form>(hash);
  string_goal any_length({.alphabet = request.rules.alphabet}, 2, request.seed);
  if (form.function != block_function::xxh32 && murmur_differential(form.function, any_length).size() < 2) {
    throw attack_obstacle(fmt::format("its byte differences do not fit --alphabet {} (they fit 'bytes')",
                                      quote(request.rules.alphabet)));
  }
  const auto construct = [&](string_goal& goal) {
    if (form.function != block_function::xxh32) {
      return murmur_differential(form.function, goal);
    }
    const auto seed = static_cast<std::uint32_t>(form.seed);
    key_product keys = xxh32_lane_differential(seed, goal);
    return keys.size() >= goal.count ? keys : larger_of(std::move(keys), xxh32_tail_differential(seed, goal));
  };
  return source_from(construct, hash, request);
}

key_source prepare_zero_product(const fixed_hash& hash, const craft_request& request) {
  const auto form = form_of<zero_product_form>(hash);
  return source_from(
      [&](string_goal& goal) { return zero_product_keys(form, request.bucket.has_value(), goal); }, hash,
      request);
}

key_source prepare_xor_lattice(const fixed_hash& hash, const craft_request& request) {
  return source_from([&](string_goal& goal) { return fnv_lattice_blocks(form_of<fnv_form>(hash), goal); },
                     hash, request);
}

key_source prepare_block_inverse(const fixed_hash& hash, const craft_request& request) {
  return chain_source(block_inverses, hash, request);
}

key_source prepare_meet_in_the_middle(const fixed_hash& hash, const craft_request& request) {
  return chain_source(meet_in_the_middle, hash, request);
}

key_source prepare_birthday(const fixed_hash& hash, const craft_request& request) {
  return chain_source(chained_birthdays, hash, request);
}

}  // namespace hashflood::detail
