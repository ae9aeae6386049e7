// Differences between keys that cancel inside the hash without regard to its state, and so to its seed.
//
// Murmur (Aumasson, Bernstein and Boßlet) scrambles each word without the seed, so the attacker picks the
// difference that reaches the state. A difference in the top bit passes through multiplication and addition
// unchanged, and a later word cancels it.
//
// XXH32 adds a multiple of the word to the state and rotates the sum. A difference δ comes out as rotl(δ),
// unless a carry crosses the place where the rotation cuts the word; the next word takes it off again. There
// are two such cuts, so any set of differences gives at most four values, and small ones nearly always one.
#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include <hashflood/detail/hashes/xxh32.hpp>
#include <hashflood/detail/uniform.hpp>

#include "algebra/counting.hpp"
#include "strings/constructions.hpp"

namespace hashflood::detail {
namespace {

template <class Word>
std::string bytes_of_word(Word word) {
  const auto bytes = std::bit_cast<std::array<char, sizeof word>>(word);
  return {bytes.begin(), bytes.end()};
}

/// Whether some word of letters is still one after adding `difference`. If so, and given `random`, draws one.
/// Byte by byte, the difference of letters is the difference's byte, or that less 256 with a carry.
template <class Word>
std::optional<Word> word_below(Word difference, const letter_set& alphabet, replay_source* random,
                               std::size_t bytes = sizeof(Word)) {
  if (bytes == 0) {
    return 0;
  }
  const auto low = static_cast<int>(difference & 0xFF);
  const bool carry_first = random != nullptr && random->next() % 2 == 0;
  for (const bool carry : {carry_first, !carry_first}) {
    const int step = carry ? low - 256 : low;
    if (!alphabet.has_difference(step)) {
      continue;
    }
    if (const std::optional<Word> rest =
            word_below<Word>((difference >> 8) + (carry ? 1 : 0), alphabet, random, bytes - 1)) {
      return *rest << 8 |
             static_cast<Word>(random == nullptr ? 0
                                                 : byte_value(alphabet.random_letter_below(step, *random)));
    }
  }
  return std::nullopt;
}

template <class Word>
using word_pair = std::array<Word, 2>;

/// Two words of letters whose scrambled forms differ in just the bits of `flip`. They can differ by only a
/// few amounts, which random words reveal.
template <class Murmur, class Word = typename Murmur::word>
std::optional<word_pair<Word>> flipping_pair(Word flip, string_goal& goal) {
  const auto partner = [flip](Word word) { return Murmur::unscramble(Murmur::scramble(word) ^ flip); };
  for (int attempt = 0; attempt < 4096; ++attempt) {
    const auto sample = static_cast<Word>(goal.random.next());
    const std::optional<Word> word =
        word_below<Word>(partner(sample) - sample, goal.alphabet(), &goal.random);
    if (word && goal.alphabet().holds_word(partner(*word), sizeof(Word))) {
      return word_pair<Word>{*word, partner(*word)};
    }
  }
  return std::nullopt;
}

/// Flipping the top bit for any even number of words leaves the state as it was.
template <class Murmur>
key_product murmur2_toggles(string_goal& goal) {
  using word = typename Murmur::word;
  const auto pair = flipping_pair<Murmur>(word{1} << (8 * sizeof(word) - 1), goal);
  const std::size_t start = round_up(goal.frame.start(), sizeof(word));
  const std::size_t words =
      std::min<std::size_t>(doublings_for(goal.count) + 1, goal.frame.room_from(start) / sizeof(word));
  if (!pair || words < 2) {
    return goal.blank(0);
  }
  key_product keys = goal.blank(start + words * sizeof(word));
  const std::string flip = bytes_of_word<word>((*pair)[0] ^ (*pair)[1]);
  for (std::size_t i = 0; i < words; ++i) {
    keys.key().replace(start + i * sizeof(word), sizeof(word), bytes_of_word((*pair)[0]));
    if (i > 0) {
      keys.add_toggle(start + (i - 1) * sizeof(word), flip + flip);
    }
  }
  return keys;
}

/// Bit 18 becomes the top bit in the state's rotation by 13.
key_product murmur3_blocks(string_goal& goal) {
  const auto opening = flipping_pair<murmur3_32>(1U << 18, goal);
  const auto closing = flipping_pair<murmur3_32>(1U << 31, goal);
  const std::size_t start = round_up(goal.frame.start(), 4);
  const std::size_t stages =
      std::min<std::size_t>(doublings_for(goal.count), goal.frame.room_from(start) / 8);
  if (!opening || !closing || stages == 0) {
    return goal.blank(0);
  }
  key_product keys = goal.blank(start + 8 * stages);
  for (std::size_t stage = 0; stage < stages; ++stage) {
    keys.add_blocks(start + 8 * stage, {bytes_of_word((*opening)[0]) + bytes_of_word((*closing)[0]),
                                        bytes_of_word((*opening)[1]) + bytes_of_word((*closing)[1])});
  }
  return keys;
}

/// What to add to two successive words so that the state changes by δ and back.
template <class Round>
word_pair<xxh32::word> cancelling_differences(xxh32::word delta) {
  return {delta * Round::in_inverse,
          (0 - std::rotl(delta, Round::rotation)) * Round::out * Round::in_inverse};
}

/// The lane differences that the alphabet can spell, tried in the order of the share of seeds that they fail
/// under: one in 2^19 for each unit below the cut, and one in 2^13 for each unit above.
std::optional<word_pair<xxh32::word>> safest_lane_differences(const letter_set& alphabet) {
  constexpr xxh32::word most_risk = 1 << 12;  // In units of 2^-19.
  for (xxh32::word risk = 1; risk < most_risk; ++risk) {
    for (xxh32::word high = 0; 64 * high <= risk; ++high) {
      const auto differences = cancelling_differences<xxh32::lane_round>(high << 19 | (risk - 64 * high));
      if (word_below(differences[0], alphabet, nullptr) && word_below(differences[1], alphabet, nullptr)) {
        return differences;
      }
    }
  }
  return std::nullopt;
}

/// Lets the words at `offset` and one stripe later change together.
void add_lane_stage(key_product& keys, std::size_t offset, word_pair<xxh32::word> differences,
                    std::optional<std::uint32_t> seed, string_goal& goal) {
  for (int attempt = 0; attempt < 64; ++attempt) {
    std::string pattern(xxh32::stripe_bytes + 4, 0);
    std::string twin = keys.key();
    for (std::size_t i = 0; i < 2; ++i) {
      const xxh32::word word = *word_below(differences[i], goal.alphabet(), &goal.random);
      const std::size_t at = i * xxh32::stripe_bytes;
      keys.key().replace(offset + at, 4, bytes_of_word(word));
      twin.replace(offset + at, 4, bytes_of_word(word + differences[i]));
      pattern.replace(at, 4, bytes_of_word(word ^ (word + differences[i])));
    }
    if (!seed || xxh32::hash(*seed, keys.key()) == xxh32::hash(*seed, twin)) {
      keys.add_toggle(offset, pattern);
      return;
    }
  }
}

/// Pairs of words that the tail takes from state 0 to one state, but for the carries.
string_keys tail_pairs(std::uint64_t wanted, const std::function<bool(std::string_view)>& keep,
                       string_goal& goal) {
  using round = xxh32::tail_round;
  const letter_set& alphabet = goal.alphabet();
  const auto random_word = [&] { return *word_below<xxh32::word>(0, alphabet, &goal.random); };
  const xxh32::word first_origin = random_word();
  const xxh32::word second_origin = random_word();
  const std::uint64_t tries =
      std::min({capped_power(alphabet.size(), 4), capped_product(wanted, 1024), goal.budget});
  string_keys pairs;
  std::array<std::size_t, 4> digits{};
  for (std::uint64_t tried = 0; tried < tries && pairs.size() < wanted; ++tried) {
    xxh32::word first = 0;
    bool carry = true;
    for (std::size_t& digit : digits) {
      first = first << 8 | static_cast<unsigned char>(alphabet.letters()[digit]);
      carry = carry && ++digit == alphabet.size();
      digit = carry ? 0 : digit;
    }
    const xxh32::word second =
        second_origin + cancelling_differences<round>((first - first_origin) * round::in)[1];
    if (alphabet.holds_word(second, 4) && keep(bytes_of_word(first) + bytes_of_word(second))) {
      pairs.push_back(bytes_of_word(first) + bytes_of_word(second));
    }
  }
  return pairs;
}

}  // namespace

key_product murmur_differential(block_function function, string_goal& goal) {
  if (function == block_function::murmur3_32) {
    return murmur3_blocks(goal);
  }
  return function == block_function::murmur2_32 ? murmur2_toggles<murmur2_32>(goal)
                                                : murmur2_toggles<murmur2_64>(goal);
}

key_product xxh32_lane_differential(std::optional<std::uint32_t> seed, string_goal& goal) {
  constexpr std::size_t two_stripes = 2 * xxh32::stripe_bytes;  // Room for a stage in each of the four lanes.
  const std::size_t start = round_up(goal.frame.start(), xxh32::stripe_bytes);
  const std::size_t stages =
      std::min<std::size_t>(doublings_for(goal.count), goal.frame.room_from(start) / two_stripes * 4);
  const auto differences = stages == 0 ? std::nullopt : safest_lane_differences(goal.alphabet());
  if (!differences) {
    return goal.blank(0);
  }
  key_product keys = goal.blank(start + divide_up(stages, 4) * two_stripes);
  for (std::size_t stage = 0; stage < stages; ++stage) {
    add_lane_stage(keys, start + stage / 4 * two_stripes + stage % 4 * 4, *differences, seed, goal);
  }
  return keys;
}

key_product xxh32_tail_differential(std::optional<std::uint32_t> seed, string_goal& goal) {
  constexpr std::uint64_t most_pairs = 1 << 20;
  const std::size_t suffix = goal.frame.rules().suffix.size();
  for (std::size_t offset = round_up(goal.frame.start(), 4); suffix < 8 && goal.frame.room_from(offset) >= 8;
       offset += 4) {
    if (offset / xxh32::stripe_bytes != goal.frame.length_to(offset + 8) / xxh32::stripe_bytes) {
      continue;
    }
    key_product keys = goal.blank(offset + 8);
    std::string key = keys.key();
    std::optional<std::uint64_t> value;
    const auto holds_under_seed = [&](std::string_view pair) {
      const std::uint64_t other = seed ? xxh32::hash(*seed, key.replace(offset, 8, pair)) : 0;
      value = value.value_or(other);
      return value == other;
    };
    if (string_keys pairs = tail_pairs(std::min(goal.count, most_pairs), holds_under_seed, goal);
        !pairs.empty()) {
      keys.add_blocks(offset, std::move(pairs));
    }
    return keys;
  }
  return goal.blank(0);
}

}  // namespace hashflood::detail
