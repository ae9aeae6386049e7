// Among a few buckets a search is quickest. Among many, the hash is run backwards from the value where it can
// be, since a bucket's own number is a value that falls in it.
#include "strings/steering.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "attacks.hpp"
#include "strings/word_chain.hpp"

namespace hashflood::detail {
namespace {

std::uint64_t bucket_count_of(const fixed_hash& hash) {
  return hash.parameters().buckets.value_or(low_mask(hash.value_bits()));
}

/// The hash's chain, if running it backwards beats a search.
std::optional<chain_shape> shape_to_invert(const fixed_hash& hash) {
  constexpr std::uint64_t quick_search = 1 << 22;
  const std::optional<chain_shape> shape = chain_shape_of(structure_of(hash));
  const bool inverts = shape && shape->reversible && (shape->word_bytes > 1 || shape->state_bits <= 40);
  return inverts && bucket_count_of(hash) > quick_search ? shape : std::nullopt;
}

std::optional<std::string> inverted_key(const fixed_hash& hash, const chain_shape& shape,
                                        const craft_request& request) {
  // One key would need no stage.
  string_goal goal(request.rules, 2, request.seed);
  goal.value = request.bucket;
  goal.budget = request.budget;
  goal.progress = request.progress;
  try {
    const auto construct = shape.word_bytes > 4 ? block_inverses : meet_in_the_middle;
    std::string key = construct(structure_of(hash), goal).key();
    return hash_all(hash, string_keys{key}).front() == request.bucket ? std::optional(key) : std::nullopt;
  } catch (const attack_obstacle&) {
    return std::nullopt;
  }
}

}  // namespace

std::size_t steering_bytes(const fixed_hash& hash, const key_rules& rules) {
  const key_frame frame(rules);
  // Each letter widens the reach of a polynomial only by its multiplier.
  const hash_structure structure = structure_of(hash);
  const auto* polynomial = std::get_if<polynomial_form>(&structure);
  const std::uint64_t reach = std::clamp<std::uint64_t>(polynomial != nullptr ? polynomial->multiplier : 256,
                                                        2, std::max<std::size_t>(frame.alphabet().size(), 2));
  std::size_t bytes = digits_for(capped_product(bucket_count_of(hash), 16), reach);
  // A weak hash may need spare letters, and inverting needs whole words, but a tight limit needs the room
  // more.
  if (frame.longest_body() > 64) {
    const std::optional<chain_shape> shape = shape_to_invert(hash);
    bytes += 2 + (shape ? 2 * shape->word_bytes : 0);
  }
  if (bytes > frame.longest_body()) {
    throw attack_obstacle(
        fmt::format("--max-length {} leaves no room to steer into --bucket", rules.max_length));
  }
  return bytes;
}

std::string steered_key(const fixed_hash& hash, craft_request request, std::string head, std::size_t length) {
  request.count = 1;
  request.rules.prefix = std::move(head);
  request.rules.min_length = request.rules.max_length = length;
  if (const std::optional<chain_shape> shape = shape_to_invert(hash)) {
    if (std::optional<std::string> key = inverted_key(hash, *shape, request)) {
      return std::move(*key);
    }
  }
  key_list found;
  prepare_bucket_search(hash, request)(1, found);
  return std::get<string_keys>(found).front();
}

}  // namespace hashflood::detail
