// Chained birthday collisions (Joux): t pairs of colliding blocks, one after the other, make 2^t keys.
//
// A pair comes from the parallel rho search of van Oorschot and Wiener. Spelling a state as a block and
// hashing that gives a random walk on the states. Many walks run at once, in vector lanes and threads, and
// each stops at a distinguished point. Two that stop at one point have merged, and walking them again finds
// the two blocks. That takes about 1.25·2^(b/2) steps for b bits, and next to no memory.
#include <algorithm>
#include <bit>
#include <cmath>
#include <unordered_map>

#include <hashflood/detail/parallel.hpp>

#include "strings/word_chain.hpp"

namespace hashflood::detail {
namespace {

/// 2^bits evenly spaced letters, so that spelling takes arithmetic alone.
struct letter_run {
  std::uint64_t first = 0;
  std::uint64_t stride = 0;
  unsigned bits = 0;
};

letter_run longest_run(const letter_set& alphabet) {
  letter_run best;
  for (int stride = 1; stride <= alphabet.span(); ++stride) {
    for (const char first : alphabet.letters()) {
      int length = 1;
      while (alphabet.holds(byte_value(first) + length * stride)) {
        ++length;
      }
      if (const unsigned bits = bit_length(static_cast<unsigned>(length)) - 1; bits > best.bits) {
        best = {static_cast<unsigned char>(first), static_cast<std::uint64_t>(stride), bits};
      }
    }
  }
  return best;
}

class random_walk {
 public:
  random_walk(const chain_stage& stage, letter_run run, std::uint64_t salt)
      : stage_(stage),
        run_(run),
        salt_(salt),
        ones_(0x0101010101010101 & low_mask(static_cast<unsigned>(8 * stage.shape().word_bytes))) {}

  /// `scratch` is there to spare each step the clearing of its own.
  void step(lane_array& points, std::array<lane_array, 2>& scratch) const {
    lane_array& digits = scratch[0];
    lane_array& words = scratch[1];
    map_lanes(points.data(), digits,
              [walk = *this](std::uint64_t point, std::uint64_t /*old*/) { return walk.digits_of(point); });
    map_lanes(digits.data(), points,
              [start = stage_.start()](std::uint64_t /*digits*/, std::uint64_t /*old*/) { return start; });
    for (std::size_t word = 0; word < stage_.words(); ++word) {
      map_lanes(digits.data(), words, [walk = *this, word](std::uint64_t all, std::uint64_t /*old*/) {
        return walk.word_of(all, word);
      });
      stage_.step(word).advance(words, points);
    }
  }

  std::string block_of(std::uint64_t point) const {
    std::string block;
    for (std::size_t word = 0; word < stage_.words(); ++word) {
      block.append(std::bit_cast<std::array<char, 8>>(word_of(digits_of(point), word)).data(),
                   stage_.shape().word_bytes);
    }
    return block;
  }

 private:
  std::uint64_t digits_of(std::uint64_t point) const {
    const std::uint64_t product = (point + salt_) * golden_ratio_64;
    return product ^ product >> 32;
  }

  std::uint64_t word_of(std::uint64_t digits, std::size_t word) const {
    return run_.first * ones_ + (digits >> word * run_.bits % 64 & low_mask(run_.bits) * ones_) * run_.stride;
  }

  const chain_stage& stage_;
  letter_run run_;
  std::uint64_t salt_;
  std::uint64_t ones_;  ///< 1 in each byte of a word.
};

struct trail {
  std::uint64_t origin = 0;
  std::uint64_t length = 0;
  std::uint64_t end = 0;
};

/// A vector of walks. Their number is fixed, so the result does not depend on the threads.
class walk_team {
 public:
  walk_team(experiment_seed seed, unsigned state_bits)
      : random_(seed),
        rarity_(std::max(state_bits / 2, 16U) - 14),
        mark_(low_mask(rarity_) << (state_bits - rarity_) / 2) {
    for (std::size_t lane = 0; lane < points_.size(); ++lane) {
      restart(lane);
    }
  }

  /// A round is about as long as a trail.
  std::uint64_t steps_per_round() const { return std::uint64_t{1} << std::min(rarity_ + 2, 14U); }

  std::vector<trail> run_round(const random_walk& walk) {
    std::vector<trail> trails;
    std::array<lane_array, 2> scratch{};
    for (const std::uint64_t last = clock_ + steps_per_round(); clock_ < last;) {
      walk.step(points_, scratch);
      ++clock_;
      const std::size_t lanes = any_distinguished() ? points_.size() : 0;
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        if ((points_[lane] & mark_) == 0) {
          trails.push_back({origins_[lane], clock_ - started_[lane], points_[lane]});
          restart(lane);
        }
      }
    }
    for (std::size_t lane = 0; lane < points_.size(); ++lane) {
      if (clock_ - started_[lane] > std::uint64_t{32} << rarity_) {  // Caught in a cycle.
        restart(lane);
      }
    }
    return trails;
  }

 private:
  void restart(std::size_t lane) {
    points_[lane] = origins_[lane] = random_.next();
    started_[lane] = clock_;
  }

  bool any_distinguished() const {
    bool any = false;
    run_vectorised([&] {
      std::uint64_t count = 0;
      for (const std::uint64_t point : points_) {
        count += (point & mark_) == 0 ? 1 : 0;
      }
      any = count != 0;
    });
    return any;
  }

  replay_source random_;
  unsigned rarity_;     ///< One point in 2^rarity is distinguished:
  std::uint64_t mark_;  ///< those with none of these bits.
  std::uint64_t clock_ = 0;
  lane_array points_{};
  lane_array origins_{};
  lane_array started_{};
};

/// The blocks at which two trails merge. None if they are one block, which two points may spell.
string_keys merging_blocks(const random_walk& walk, trail longer, trail shorter) {
  if (longer.length < shorter.length) {
    std::swap(longer, shorter);
  }
  lane_array points{longer.origin};
  std::array<lane_array, 2> scratch{};
  for (std::uint64_t ahead = longer.length - shorter.length; ahead != 0; --ahead) {
    walk.step(points, scratch);
  }
  points[1] = shorter.origin;
  std::array<std::uint64_t, 2> before{};
  while (points[0] != points[1]) {
    before = {points[0], points[1]};
    walk.step(points, scratch);
  }
  string_keys blocks{walk.block_of(before[0]), walk.block_of(before[1])};
  return blocks[0] == blocks[1] ? string_keys{} : blocks;
}

double birthday_steps(unsigned state_bits) { return 1.25 * std::exp2(state_bits / 2.0); }

string_keys find_rho_pair(const chain_stage& stage, letter_run run, string_goal& goal) {
  const unsigned state_bits = stage.shape().state_bits;
  const random_walk walk(stage, run, goal.random.next());
  std::vector<walk_team> teams;
  for (int team = state_bits > 40 ? 16 : 1; team != 0; --team) {
    teams.emplace_back(experiment_seed{goal.random.next()}, state_bits);
  }
  const std::uint64_t round_steps = teams.size() * key_variants::lanes * teams.front().steps_per_round();
  const auto expected = static_cast<std::uint64_t>(birthday_steps(state_bits));
  std::unordered_map<std::uint64_t, trail> trail_to;
  std::vector<std::vector<trail>> finished(teams.size());
  // By then a block that can collide has done so, with all but certainty.
  for (std::uint64_t steps = round_steps; steps <= 32 * expected + round_steps; steps += round_steps) {
    spend(round_steps, goal);
    parallel_for(
        teams.size(), [&](std::size_t team) { finished[team] = teams[team].run_round(walk); }, goal.threads);
    for (const std::vector<trail>& trails : finished) {
      for (const trail& latest : trails) {
        const auto [earlier, is_new] = trail_to.try_emplace(latest.end, latest);
        if (string_keys pair = is_new ? string_keys{} : merging_blocks(walk, earlier->second, latest);
            !pair.empty()) {
          return pair;
        }
      }
    }
    if (goal.progress) {
      goal.progress("birthday search", steps, std::max(expected, steps + round_steps));
    }
  }
  return {};
}

}  // namespace

key_product chained_birthdays(const hash_structure& structure, string_goal& goal) {
  const chain_shape shape = *chain_shape_of(structure);
  const letter_run run = longest_run(goal.alphabet());
  if (run.bits == 0) {
    return goal.blank(0);
  }
  // Blocks must outnumber the states, or the hash might be one-to-one on them.
  const std::size_t words =
      std::max<std::size_t>(2, divide_up(std::min(shape.state_bits + 8, 64U), run.bits * shape.word_bytes));
  const std::size_t stages = doublings_for(goal.count);
  const chain_plan plan{stages, words, 2, static_cast<double>(stages) * birthday_steps(shape.state_bits)};
  const auto find = [run](const chain_stage& stage, std::uint64_t /*choices*/, string_goal& same) {
    return find_rho_pair(stage, run, same);
  };
  return follow_plan(structure, plan, find, goal);
}

}  // namespace hashflood::detail
