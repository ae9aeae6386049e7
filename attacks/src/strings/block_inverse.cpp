// Where a word is as wide as the state, exactly one word leads from any state to any other. So take any
// words, and keep them if the one that then reaches the target is made of letters.
#include <bit>
#include <cmath>

#include "strings/word_chain.hpp"

namespace hashflood::detail {
namespace {

/// A quick test that rules out most words: whether each byte lies between the lowest and the highest letter.
class range_screen {
 public:
  range_screen(const letter_set& alphabet, std::size_t word_bytes)
      : tops_(0x8080808080808080 & low_mask(static_cast<unsigned>(8 * word_bytes))),
        lowest_(ones * static_cast<std::uint64_t>(alphabet.lowest())),
        headroom_(ones * static_cast<std::uint64_t>(127 - alphabet.lowest() - alphabet.span())) {
    // The test borrows each byte's top bit, so an alphabet that needs it gets no screening.
    if (alphabet.lowest() + alphabet.span() > 127) {
      tops_ = 0;
    }
  }

  bool passes(std::uint64_t word) const {
    return ((word | (word - lowest_) | (word + headroom_)) & tops_) == 0;
  }

  bool any_passes(const lane_array& words) const {
    bool any = false;
    run_vectorised([&, screen = *this] {
      std::uint64_t count = 0;
      for (const std::uint64_t word : words) {
        count += screen.passes(word) ? 1U : 0U;
      }
      any = count != 0;
    });
    return any;
  }

 private:
  static constexpr std::uint64_t ones = 0x0101010101010101;

  std::uint64_t tops_;
  std::uint64_t lowest_;
  std::uint64_t headroom_;
};

class bridge_search {
 public:
  bridge_search(const chain_stage& stage, string_goal& goal)
      : stage_(stage),
        alphabet_(goal.alphabet()),
        word_bytes_(stage.shape().word_bytes),
        screen_(alphabet_, word_bytes_),
        target_(stage.end().value_or(stage.end_of(stage.random_block(goal)))),
        heads_(alphabet_, (stage.words() - 1) * word_bytes_, text_counter::varying::first_letters,
               goal.random) {}

  const text_counter& heads() const { return heads_; }

  void search_round(std::uint64_t round, string_keys& blocks) const {
    const std::string stem = heads_.stem(round);
    lane_array states;
    lane_array words{};

    for (std::size_t first = 0; first < heads_.per_round(); first += states.size()) {
      stage_.run_forwards(heads_, stem, first, states);
      stage_.step(stage_.words() - 1).bridge(states, target_, words);
      const std::size_t lanes =
          screen_.any_passes(words) ? std::min(words.size(), heads_.per_round() - first) : 0;
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        if (screen_.passes(words[lane]) && alphabet_.holds_word(words[lane], word_bytes_)) {
          std::string& block = blocks.emplace_back(stem);
          heads_.apply(first + lane, block.data());
          block.append(std::bit_cast<std::array<char, 8>>(words[lane]).data(), word_bytes_);
        }
      }
    }
  }

 private:
  const chain_stage& stage_;
  const letter_set& alphabet_;
  std::size_t word_bytes_;
  range_screen screen_;
  std::uint64_t target_;
  text_counter heads_;
};

string_keys find_bridged_blocks(const chain_stage& stage, std::uint64_t choices, string_goal& goal) {
  const bridge_search search(stage, goal);
  string_keys blocks;
  for (std::uint64_t round = 0; round < search.heads().rounds() && blocks.size() < choices; ++round) {
    spend(search.heads().per_round(), goal);
    search.search_round(round, blocks);
    if (goal.progress && round % 1024 == 1023) {
      goal.progress("inverting blocks", blocks.size(), choices);
    }
  }
  return blocks;
}

}  // namespace

key_product block_inverses(const hash_structure& structure, string_goal& goal) {
  const auto word_bytes = static_cast<double>(chain_shape_of(structure)->word_bytes);
  const double tries_per_block = std::exp2((8 - goal.alphabet().bits_per_letter()) * word_bytes);
  const auto cost = [&](std::size_t /*words*/, double choices) { return choices * tries_per_block; };
  return follow_plan(structure, cheapest_plan(structure, cost, goal), find_bridged_blocks, goal);
}

}  // namespace hashflood::detail
