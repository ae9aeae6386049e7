#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/hashes/structure.hpp>
#include <hashflood/detail/hashes/vectorised.hpp>

#include "algebra/counting.hpp"
#include "search/text_counter.hpp"
#include "strings/constructions.hpp"

// A hash seen as a state that free words of the key move along, a step for each word. Keys that reach one
// state have one hash value. Meeting in the middle, inverting a block and the birthday search need nothing
// more, so they serve every hash that has a chain. Steps work on many states at once, which pays for the
// virtual call and lets them use vectors.
namespace hashflood::detail {

using lane_array = std::array<std::uint64_t, key_variants::lanes>;

/// results[lane] ← function(inputs[lane], results[lane]). The two arrays must not overlap.
template <std::regular_invocable<std::uint64_t, std::uint64_t> Function>
void map_lanes(const std::uint64_t* inputs, lane_array& results, const Function function) {
  const auto loop = [](const std::uint64_t* __restrict from, std::uint64_t* __restrict to,
                       const Function map) {
    for (std::size_t lane = 0; lane < key_variants::lanes; ++lane) {
      to[lane] = map(from[lane], to[lane]);
    }
  };
  run_vectorised([&] { loop(inputs, results.data(), function); });
}

struct chain_shape {
  std::size_t word_bytes = 1;
  unsigned state_bits = 0;
  bool reversible = true;
};

/// Empty for a hash that has no chain.
std::optional<chain_shape> chain_shape_of(const hash_structure& structure);

class chain_step {
 public:
  virtual ~chain_step() = default;

  virtual void advance(const lane_array& words, lane_array& states) const = 0;
  /// Needs a reversible chain.
  virtual void retreat(const lane_array& words, lane_array& states) const = 0;
  /// Finds the words that take each state to `target`. Needs words as wide as the state.
  virtual void bridge(const lane_array& states, std::uint64_t target, lane_array& words) const = 0;
};

struct chain_link {
  std::size_t offset = 0;  ///< Of the word, in the key.
  std::shared_ptr<const chain_step> step;
};

struct word_chain {
  std::string key;  ///< Within the rules, with random letters in the free words.
  std::uint64_t start = 0;
  std::vector<chain_link> links{};
  std::optional<std::uint64_t> end{};  ///< The state after the last link that gives the goal's value.
};

/// A chain of `words` free words, if the rules have room for one.
std::optional<word_chain> make_chain(const hash_structure& structure, std::size_t words, string_goal& goal);

/// Successive links, whose words spell a block.
class chain_stage {
 public:
  chain_stage(chain_shape shape, std::span<const chain_link> links, std::uint64_t start,
              std::optional<std::uint64_t> end)
      : shape_(shape), links_(links), start_(start), end_(end) {}

  const chain_shape& shape() const { return shape_; }
  std::size_t words() const { return links_.size(); }
  const chain_step& step(std::size_t word) const { return *links_[word].step; }
  std::uint64_t start() const { return start_; }
  /// The state that the blocks should lead to, if that is not left to the finder.
  std::optional<std::uint64_t> end() const { return end_; }

  /// The state that a block leads to.
  std::uint64_t end_of(std::string_view block) const;
  std::string random_block(string_goal& goal) const;

  /// The states after the first words, for the texts of a round from patch `first` on.
  void run_forwards(const text_counter& heads, std::string_view stem, std::size_t first,
                    lane_array& states) const;
  /// Likewise the states before the last words, from which they lead to `end`.
  void run_backwards(const text_counter& tails, std::string_view stem, std::size_t first, std::uint64_t end,
                     lane_array& states) const;

 private:
  void spell(const text_counter& texts, std::string_view stem, std::size_t first, std::size_t word,
             lane_array& words) const;

  chain_shape shape_;
  std::span<const chain_link> links_;
  std::uint64_t start_;
  std::optional<std::uint64_t> end_;
};

/// A way to get keys: so many stages of so many words, with so many blocks for each.
struct chain_plan {
  std::size_t stages = 0;
  std::size_t words = 0;
  std::uint64_t choices = 0;
  double tries = 0;  ///< Expected, in all.
};

/// The tries that it takes to find `choices` blocks of `words` words; infinite where it cannot be done.
using stage_cost = std::function<double(std::size_t words, double choices)>;

/// The cheapest plan that fits the rules, or of the very cheap ones that with the shortest keys.
std::optional<chain_plan> cheapest_plan(const hash_structure& structure, const stage_cost& cost,
                                        string_goal& goal);

/// Finds blocks that all lead to one state, and takes the candidates it tries off `goal.budget`.
using block_finder =
    std::function<string_keys(const chain_stage& stage, std::uint64_t choices, string_goal& goal)>;

/// Follows a plan, if there is one. Throws `attack_obstacle` when it needs more than the budget.
key_product follow_plan(const hash_structure& structure, const std::optional<chain_plan>& plan,
                        const block_finder& find, string_goal& goal);

/// Takes `tries` off the budget, or throws `attack_obstacle`.
void spend(std::uint64_t tries, string_goal& goal);

}  // namespace hashflood::detail
