// The chain of each form of hash.
#include <bit>
#include <stdexcept>

#include <hashflood/detail/hashes/xxh32.hpp>

#include "strings/word_chain.hpp"

namespace hashflood::detail {
namespace {

/// `Step` has `absorb`, `retract` and perhaps `bridge`, on states and words of type `Number`.
template <class Step, class Number>
class lane_step final : public chain_step {
 public:
  explicit lane_step(const Step& step) : step_(step) {}

  void advance(const lane_array& words, lane_array& states) const override {
    map_lanes(words.data(), states, [step = step_](std::uint64_t word, std::uint64_t state) {
      return step.absorb(narrow(state), narrow(word));
    });
  }

  void retreat(const lane_array& words, lane_array& states) const override {
    for (std::size_t lane = 0; lane < states.size(); ++lane) {
      states[lane] = step_.retract(narrow(states[lane]), narrow(words[lane]));
    }
  }

  void bridge(const lane_array& states, std::uint64_t target, lane_array& words) const override {
    if constexpr (requires { step_.bridge(0, 0); }) {
      map_lanes(states.data(), words, [step = step_, target](std::uint64_t state, std::uint64_t /*old*/) {
        return step.bridge(narrow(state), narrow(target));
      });
    } else {
      throw std::logic_error("a byte cannot reach every state");
    }
  }

 private:
  static Number narrow(std::uint64_t value) { return static_cast<Number>(value); }

  Step step_;
};

template <class Number, class Step>
std::shared_ptr<const chain_step> step_from(const Step& step) {
  return std::make_shared<lane_step<Step, Number>>(step);
}

struct polynomial_step {
  std::uint64_t multiplier;
  std::uint64_t inverse;
  uint128 modulus;

  std::uint64_t absorb(std::uint64_t state, std::uint64_t byte) const {
    return reduce(uint128{state} * multiplier + byte);
  }
  std::uint64_t retract(std::uint64_t state, std::uint64_t byte) const {
    return reduce(uint128{reduce(state + modulus - reduce(byte))} * inverse);
  }
  std::uint64_t unfinish(std::uint64_t value, std::uint64_t /*tail*/, std::size_t /*length*/) const {
    return reduce(value);
  }
  std::uint64_t reduce(uint128 value) const {
    return low_half(is_power_of_two(modulus) ? value & (modulus - 1) : value % modulus);
  }
};

struct fnv_step {
  std::uint64_t multiplier;
  std::uint64_t inverse;
  std::uint64_t mask;
  bool ends_with_xor;

  std::uint64_t absorb(std::uint64_t state, std::uint64_t byte) const {
    return (state ^ byte) * multiplier & mask;
  }
  std::uint64_t retract(std::uint64_t state, std::uint64_t byte) const {
    return (state * inverse ^ byte) & mask;
  }
  std::uint64_t unfinish(std::uint64_t value, std::uint64_t /*tail*/, std::size_t /*length*/) const {
    return value * (ends_with_xor ? multiplier : 1) & mask;
  }
};

/// A bit at a time, as a table would not use vectors.
struct crc_step {
  std::uint32_t generator;

  std::uint32_t absorb(std::uint32_t state, std::uint32_t byte) const {
    state ^= byte;
#pragma GCC unroll 8
    for (int bit = 0; bit < 8; ++bit) {
      state = state >> 1 ^ ((0 - (state & 1)) & generator);
    }
    return state;
  }

  std::uint32_t retract(std::uint32_t state, std::uint32_t byte) const {
    for (int bit = 0; bit < 8; ++bit) {
      state = std::rotl(state, 1) ^ (state >> 31) * (generator << 1);
    }
    return state ^ byte;
  }

  static std::uint32_t unfinish(std::uint32_t value, std::uint32_t /*tail*/, std::size_t /*length*/) {
    return ~value;
  }
};

/// A word of XXH32's last stripe. The state is the sum of the lanes so far.
struct merge_step {
  xxh32::word lane;
  int rotation;

  xxh32::word share(xxh32::word block) const {
    return std::rotl(xxh32::lane_round::absorb(lane, block), rotation);
  }
  xxh32::word absorb(xxh32::word state, xxh32::word block) const { return state + share(block); }
  xxh32::word retract(xxh32::word state, xxh32::word block) const { return state - share(block); }
  xxh32::word bridge(xxh32::word from, xxh32::word to) const {
    return xxh32::lane_round::bridge(lane, std::rotr(to - from, rotation));
  }
};

template <class Number>
Number word_in(std::string_view key, std::size_t at, std::size_t word_bytes) {
  return word_bytes == 1 ? static_cast<unsigned char>(key[at]) : load<Number>(&key[at]);
}

/// The state at offset `from` that the rest of the key takes to the goal's value, if it has one.
template <class Number, class Step>
std::optional<std::uint64_t> state_leading_to(const string_goal& goal, const Step& step,
                                              std::size_t word_bytes, std::string_view key,
                                              std::size_t from) {
  if (!goal.value) {
    return std::nullopt;
  }
  Number state = step.unfinish(static_cast<Number>(*goal.value), tail_of<Number>(key), key.size());
  for (std::size_t end = key.size() - key.size() % word_bytes; end > from; end -= word_bytes) {
    state = step.retract(state, word_in<Number>(key, end - word_bytes, word_bytes));
  }
  return state;
}

/// Adjacent words after the prefix, for a hash whose state starts at `begin(length)`.
template <class Number, class Step, class Begin>
std::optional<word_chain> plain_chain(const Step& step, std::size_t word_bytes, Begin begin,
                                      std::size_t words, string_goal& goal) {
  const std::size_t first = round_up(goal.frame.start(), word_bytes);
  if (goal.frame.room_from(first) < words * word_bytes) {
    return std::nullopt;
  }
  word_chain chain{goal.frame.blank(first + words * word_bytes, goal.random)};
  auto state = static_cast<Number>(begin(chain.key.size()));
  for (std::size_t at = 0; at < first; at += word_bytes) {
    state = step.absorb(state, word_in<Number>(chain.key, at, word_bytes));
  }
  chain.start = state;
  chain.end = state_leading_to<Number>(goal, step, word_bytes, chain.key, first + words * word_bytes);
  const std::shared_ptr<const chain_step> shared = step_from<Number>(step);
  for (std::size_t word = 0; word < words; ++word) {
    chain.links.push_back({first + word * word_bytes, shared});
  }
  return chain;
}

template <class Number, class Step>
std::optional<word_chain> byte_chain(const Step& step, std::uint64_t start, std::size_t words,
                                     string_goal& goal) {
  return plain_chain<Number>(
      step, 1, [start](std::size_t /*length*/) { return start; }, words, goal);
}

template <class Murmur>
std::optional<word_chain> murmur_chain(std::uint64_t seed, std::size_t words, string_goal& goal) {
  using word = typename Murmur::word;
  Murmur hash{};
  hash.seed = static_cast<word>(seed);
  return plain_chain<word>(
      hash, sizeof(word), [&](std::size_t length) { return hash.begin(length); }, words, goal);
}

/// Adjacent words from `first`, all in the last stripe or after it.
word_chain xxh32_end_chain(xxh32::word seed, std::string key, std::size_t first, std::size_t words,
                           const string_goal& goal) {
  const std::string_view tail = xxh32::tail_bytes(key);
  const std::size_t striped = key.size() - tail.size();
  xxh32::word start = state_after(xxh32::after_stripes(seed, key), tail, std::max(first, striped) - striped);
  std::vector<chain_link> links;
  for (std::size_t at = first; at < first + 4 * words; at += 4) {
    if (at < striped) {
      const std::size_t lane = at / 4 % 4;
      const merge_step step{xxh32::lanes_after(seed, key, at / xxh32::stripe_bytes)[lane],
                            xxh32::merge_rotations[lane]};
      start = step.retract(start, load<xxh32::word>(&key[at]));
      links.push_back({at, step_from<xxh32::word>(step)});
    } else {
      links.push_back({at, step_from<xxh32::word>(xxh32::tail_round{})});
    }
  }
  const std::optional<std::uint64_t> end =
      state_leading_to<xxh32::word>(goal, xxh32::tail_hash{}, 4, key, std::max(first + 4 * words, striped));
  return {std::move(key), start, std::move(links), end};
}

/// One word of each stripe, which takes four times the room but has no limit of length.
std::optional<word_chain> xxh32_lane_chain(xxh32::word seed, std::size_t words, string_goal& goal) {
  const std::size_t first = round_up(goal.frame.start(), 4);
  const std::size_t end = round_up(first + (words - 1) * xxh32::stripe_bytes + 4, xxh32::stripe_bytes);
  if (goal.frame.length_to(end) > goal.frame.rules().max_length) {
    return std::nullopt;
  }
  word_chain chain{goal.frame.blank(end, goal.random)};
  chain.start = xxh32::lanes_after(seed, chain.key, first / xxh32::stripe_bytes)[first / 4 % 4];
  const std::shared_ptr<const chain_step> shared = step_from<xxh32::word>(xxh32::lane_round{});
  for (std::size_t word = 0; word < words; ++word) {
    chain.links.push_back({first + word * xxh32::stripe_bytes, shared});
  }
  return chain;
}

std::optional<word_chain> xxh32_chain(xxh32::word seed, std::size_t words, string_goal& goal) {
  const key_frame& frame = goal.frame;
  const std::size_t suffix = frame.rules().suffix.size();
  const std::size_t shortest = frame.length_to(frame.start() + 4 * words);
  for (std::size_t length = shortest; length <= std::min(shortest + 32, frame.rules().max_length); ++length) {
    const std::size_t last_stripe =
        (std::max<std::size_t>(length / xxh32::stripe_bytes, 1) - 1) * xxh32::stripe_bytes;
    const std::size_t first = std::max(round_up(frame.start(), 4), last_stripe);
    if (first + 4 * words + suffix <= length) {
      return xxh32_end_chain(seed, frame.blank(length - suffix, goal.random), first, words, goal);
    }
  }
  return xxh32_lane_chain(seed, words, goal);
}

}  // namespace

std::optional<chain_shape> chain_shape_of(const hash_structure& structure) {
  if (const auto* form = std::get_if<polynomial_form>(&structure)) {
    return chain_shape{1, bit_length(form->modulus - 1),
                       wide_inverse(form->multiplier, form->modulus).has_value()};
  }
  if (const auto* form = std::get_if<fnv_form>(&structure)) {
    return chain_shape{1, form->bits};
  }
  if (const auto* form = std::get_if<block_form>(&structure)) {
    return form->function == block_function::murmur2_64 ? chain_shape{8, 64} : chain_shape{4, 32};
  }
  const bool takes_bytes =
      std::holds_alternative<crc_form>(structure) || std::holds_alternative<one_at_a_time_form>(structure);
  return takes_bytes ? std::optional(chain_shape{1, 32}) : std::nullopt;
}

std::optional<word_chain> make_chain(const hash_structure& structure, std::size_t words, string_goal& goal) {
  if (const auto* form = std::get_if<polynomial_form>(&structure)) {
    const polynomial_step step{form->multiplier, wide_inverse(form->multiplier, form->modulus).value_or(0),
                               form->modulus};
    return byte_chain<std::uint64_t>(step, step.reduce(form->start), words, goal);
  }
  if (const auto* form = std::get_if<fnv_form>(&structure)) {
    const fnv_step step{form->multiplier, inverse_of_odd(form->multiplier), low_mask(form->bits),
                        form->ends_with_xor};
    return byte_chain<std::uint64_t>(step, form->start & step.mask, words, goal);
  }
  if (const auto* form = std::get_if<crc_form>(&structure)) {
    return byte_chain<std::uint32_t>(crc_step{form->generator}, ~form->start, words, goal);
  }
  if (const auto* form = std::get_if<one_at_a_time_form>(&structure)) {
    return byte_chain<std::uint32_t>(one_at_a_time{form->start}, form->start, words, goal);
  }
  const auto form = std::get<block_form>(structure);
  switch (form.function) {
    case block_function::murmur2_32:
      return murmur_chain<murmur2_32>(form.seed, words, goal);
    case block_function::murmur2_64:
      return murmur_chain<murmur2_64>(form.seed, words, goal);
    case block_function::murmur3_32:
      return murmur_chain<murmur3_32>(form.seed, words, goal);
    case block_function::xxh32:
      break;
  }
  return xxh32_chain(static_cast<xxh32::word>(form.seed), words, goal);
}

}  // namespace hashflood::detail
