#include "strings/word_chain.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <fmt/format.h>

#include <hashflood/detail/attack_catalogue.hpp>

namespace hashflood::detail {
namespace {

std::uint64_t word_at(std::string_view text, std::size_t word, std::size_t word_bytes) {
  std::uint64_t value = 0;
  std::memcpy(&value, &text[word * word_bytes], word_bytes);
  return value;
}

/// The fewest words whose texts outnumber the states `margin` bits beyond what `choices` blocks need.
std::size_t words_for(const chain_shape& shape, double choices, double margin, const letter_set& alphabet) {
  const double bits = shape.state_bits + std::log2(choices) + margin;
  const double bits_per_word = alphabet.bits_per_letter() * static_cast<double>(shape.word_bytes);
  return std::max<std::size_t>(2, static_cast<std::size_t>(std::ceil(bits / bits_per_word)));
}

/// A stage's blocks as they lie in the key, with the bytes that stand between their words.
string_keys spread_blocks(string_keys blocks, std::span<const chain_link> links, std::size_t word_bytes,
                          std::string_view key) {
  const std::size_t first = links.front().offset;
  for (std::string& block : blocks) {
    std::string spread(key.substr(first, links.back().offset + word_bytes - first));
    for (std::size_t word = 0; word < links.size(); ++word) {
      spread.replace(links[word].offset - first, word_bytes, block, word * word_bytes, word_bytes);
    }
    block = std::move(spread);
  }
  return blocks;
}

}  // namespace

std::uint64_t chain_stage::end_of(std::string_view block) const {
  lane_array states{start_};
  for (std::size_t word = 0; word < words(); ++word) {
    step(word).advance({word_at(block, word, shape_.word_bytes)}, states);
  }
  return states.front();
}

std::string chain_stage::random_block(string_goal& goal) const {
  std::string block(words() * shape_.word_bytes, 0);
  std::generate(block.begin(), block.end(), [&] { return goal.alphabet().random_letter(goal.random); });
  return block;
}

void chain_stage::spell(const text_counter& texts, std::string_view stem, std::size_t first, std::size_t word,
                        lane_array& words) const {
  const std::size_t shift = 8 * word * shape_.word_bytes;
  const std::uint64_t base = word_at(stem, word, shape_.word_bytes);
  const std::uint64_t mask = shift < 64 ? low_mask(static_cast<unsigned>(8 * shape_.word_bytes)) : 0;
  map_lanes(&texts.patches()[first], words,
            [base, mask, right = shift % 64](std::uint64_t patch, std::uint64_t /*old*/) {
              return base | (patch >> right & mask);
            });
}

void chain_stage::run_forwards(const text_counter& heads, std::string_view stem, std::size_t first,
                               lane_array& states) const {
  states.fill(start_);
  lane_array spelt{};
  for (std::size_t word = 0; word < stem.size() / shape_.word_bytes; ++word) {
    spell(heads, stem, first, word, spelt);
    step(word).advance(spelt, states);
  }
}

void chain_stage::run_backwards(const text_counter& tails, std::string_view stem, std::size_t first,
                                std::uint64_t end, lane_array& states) const {
  states.fill(end);
  lane_array spelt{};
  const std::size_t tail_words = stem.size() / shape_.word_bytes;
  for (std::size_t word = tail_words; word-- > 0;) {
    spell(tails, stem, first, word, spelt);
    step(words() - tail_words + word).retreat(spelt, states);
  }
}

std::optional<chain_plan> cheapest_plan(const hash_structure& structure, const stage_cost& cost,
                                        string_goal& goal) {
  const double very_cheap = std::min<double>(1 << 22, static_cast<double>(goal.budget) / 2);
  constexpr std::uint64_t most_choices = 1 << 20;
  const chain_shape shape = *chain_shape_of(structure);
  std::optional<chain_plan> best;
  // Without a margin a stage may fall short, so that is the last resort.
  for (const double margin : {3.0, 0.0}) {
    for (std::size_t stages = 1; stages <= doublings_for(goal.count) && goal.alphabet().size() > 1;
         ++stages) {
      const std::uint64_t choices = choices_for(goal.count, stages);
      std::size_t words = words_for(shape, static_cast<double>(choices), margin, goal.alphabet());
      // A few bytes reach few states of a weak hash, and the goal's may not be among them.
      while (goal.value && shape.word_bytes == 1 && make_chain(structure, words + 1, goal)) {
        ++words;
      }
      const double tries = static_cast<double>(stages) * cost(words, static_cast<double>(choices));
      const bool better = !best || std::max(tries, very_cheap) < std::max(best->tries, very_cheap);
      if (better && choices <= most_choices && std::isfinite(tries) &&
          make_chain(structure, stages * words, goal)) {
        best = chain_plan{stages, words, choices, tries};
      }
    }
    if (best) {
      break;
    }
  }
  return best;
}

key_product follow_plan(const hash_structure& structure, const std::optional<chain_plan>& plan,
                        const block_finder& find, string_goal& goal) {
  const std::optional<word_chain> chain =
      plan && plan->stages != 0 ? make_chain(structure, plan->stages * plan->words, goal) : std::nullopt;
  if (!chain) {
    return goal.blank(0);
  }
  if (plan->tries > static_cast<double>(goal.budget)) {
    throw attack_obstacle(fmt::format("needs about {:.2g} tries with {}, past --budget {}", plan->tries,
                                      goal.frame.narrowing_rules(), goal.budget));
  }
  const chain_shape shape = *chain_shape_of(structure);
  key_product keys(chain->key);
  std::uint64_t state = chain->start;
  for (std::size_t index = 0; index < plan->stages; ++index) {
    const auto links = std::span(chain->links).subspan(index * plan->words, plan->words);
    const chain_stage stage(shape, links, state, index + 1 == plan->stages ? chain->end : std::nullopt);
    string_keys blocks = find(stage, plan->choices, goal);
    if (blocks.empty()) {
      blocks.push_back(stage.random_block(goal));
    }
    state = stage.end_of(blocks.front());
    keys.add_blocks(links.front().offset,
                    spread_blocks(std::move(blocks), links, shape.word_bytes, chain->key));
  }
  return keys;
}

void spend(std::uint64_t tries, string_goal& goal) {
  if (tries > goal.budget) {
    throw attack_obstacle("--budget ran out");
  }
  goal.budget -= tries;
}

}  // namespace hashflood::detail
