// Tails are hashed backwards from a target state into a table; a head whose state is in the table completes a
// block. k blocks for a state of b bits take about 2·√(k·2^b) tries.
#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "strings/word_chain.hpp"

namespace hashflood::detail {
namespace {

struct meeting_sizes {
  double tails = 0;
  double heads = 0;  ///< Expected; infinite where too few exist.
};

meeting_sizes sizes_for(const chain_shape& shape, std::size_t words, double choices,
                        const letter_set& alphabet) {
  constexpr double largest_table = 1 << 22;
  const auto texts = [&](std::size_t count) {
    return std::exp2(alphabet.bits_per_letter() * static_cast<double>(count * shape.word_bytes));
  };
  const double pairs = std::ldexp(choices, static_cast<int>(shape.state_bits));
  const double all_heads = texts(words - words / 2);
  const double tails =
      std::min({std::max(std::sqrt(pairs), 8 * pairs / all_heads), texts(words / 2), largest_table});
  return {tails, pairs / tails <= all_heads ? pairs / tails : std::numeric_limits<double>::infinity()};
}

/// A chained table from states to the numbers of the tails, in order, that start from them.
class tail_table {
 public:
  explicit tail_table(std::size_t capacity)
      : shift_(64 - doublings_for(2 * capacity)), chains_(std::bit_ceil(2 * capacity)) {
    entries_.reserve(capacity);
  }

  std::size_t size() const { return entries_.size(); }

  void add(std::uint64_t state) {
    std::uint32_t& chain = chains_[slot_of(state)];
    entries_.push_back({state, chain});
    chain = static_cast<std::uint32_t>(entries_.size());
  }

  template <std::invocable<std::size_t> Visit>
  void for_each_tail(std::uint64_t state, Visit visit) const {
    for (std::uint32_t link = chains_[slot_of(state)]; link != 0; link = entries_[link - 1].next) {
      if (entries_[link - 1].state == state) {
        visit(link - 1);
      }
    }
  }

 private:
  struct entry {
    std::uint64_t state;
    std::uint32_t next;  ///< Counts from 1; 0 ends a chain.
  };

  std::size_t slot_of(std::uint64_t state) const { return splitmix_finalizer(state) >> shift_; }

  unsigned shift_;
  std::vector<std::uint32_t> chains_;
  std::vector<entry> entries_;
};

tail_table tabulate_tails(const chain_stage& stage, const text_counter& tails, std::size_t wanted,
                          std::uint64_t target) {
  tail_table table(wanted);
  lane_array states;
  for (std::uint64_t round = 0; table.size() < wanted; ++round) {
    const std::string stem = tails.stem(round);
    for (std::size_t first = 0; first < tails.per_round() && table.size() < wanted; first += states.size()) {
      stage.run_backwards(tails, stem, first, target, states);
      const std::size_t lanes = std::min({states.size(), tails.per_round() - first, wanted - table.size()});
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        table.add(states[lane]);
      }
    }
  }
  return table;
}

string_keys find_meeting_blocks(const chain_stage& stage, std::uint64_t choices, string_goal& goal) {
  constexpr auto order = text_counter::varying::first_letters;
  const std::size_t word_bytes = stage.shape().word_bytes;
  const text_counter tails(goal.alphabet(), stage.words() / 2 * word_bytes, order, goal.random);
  const text_counter heads(goal.alphabet(), (stage.words() - stage.words() / 2) * word_bytes, order,
                           goal.random);
  const meeting_sizes sizes =
      sizes_for(stage.shape(), stage.words(), static_cast<double>(choices), goal.alphabet());
  const std::uint64_t table_size = std::min(static_cast<std::uint64_t>(sizes.tails) + 1, tails.size());
  spend(table_size, goal);
  // The first head and the first tail meet by this choice, which matters where a weak hash leaves most states
  // unused.
  const tail_table table = tabulate_tails(stage, tails, table_size,
                                          stage.end().value_or(stage.end_of(heads.text(0) + tails.text(0))));

  string_keys blocks;
  lane_array states;
  // A hash that needs far more heads than a random one would is better left to another attack.
  const double most_rounds = 64 * sizes.heads / static_cast<double>(heads.per_round()) + 1;
  for (std::uint64_t round = 0;
       round < heads.rounds() && static_cast<double>(round) < most_rounds && blocks.size() < choices;
       ++round) {
    spend(heads.per_round(), goal);
    const std::string stem = heads.stem(round);
    for (std::size_t first = 0; first < heads.per_round() && blocks.size() < choices;
         first += states.size()) {
      stage.run_forwards(heads, stem, first, states);
      for (std::size_t lane = 0; lane < std::min(states.size(), heads.per_round() - first); ++lane) {
        table.for_each_tail(states[lane], [&](std::size_t tail) {
          heads.apply(first + lane, blocks.emplace_back(stem + tails.text(tail)).data());
        });
      }
    }
    if (goal.progress && round % 256 == 255) {
      goal.progress("meeting in the middle", std::min<std::uint64_t>(blocks.size(), choices), choices);
    }
  }
  return blocks;
}

}  // namespace

key_product meet_in_the_middle(const hash_structure& structure, string_goal& goal) {
  const chain_shape shape = *chain_shape_of(structure);
  const auto cost = [&](std::size_t words, double choices) {
    const meeting_sizes sizes = sizes_for(shape, words, choices, goal.alphabet());
    return sizes.tails + sizes.heads;
  };
  return follow_plan(structure, cheapest_plan(structure, cost, goal), find_meeting_blocks, goal);
}

}  // namespace hashflood::detail
