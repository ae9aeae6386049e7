#include "analysis/integer_patterns.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/modular.hpp>
#include <hashflood/detail/text.hpp>

#include "analysis/input/readers.hpp"

namespace hashflood::detail::analyzing {
namespace {

/// Pages of memory and blocks of a disk. Data is seldom aligned to more.
constexpr std::uint64_t largest_alignment = 4'096;
/// Units of time and money are products of small primes.
constexpr std::uint64_t largest_round_factor = 100;

/// A program's own constants, such as the values of one byte in a wider word, are seldom more.
constexpr std::size_t most_by_design = 256;

bool is_round(std::uint64_t step) {
  for (std::uint64_t factor = 2; factor <= largest_round_factor; ++factor) {
    while (step % factor == 0) {
      step /= factor;
    }
  }
  return step == 1;
}

/// Counts each step that follows a step of the same size. Those are few, unless keys are evenly spaced.
void count_repeated_steps(std::span<const std::uint64_t> keys, std::map<std::uint64_t, std::size_t>& counts) {
  for (std::size_t at = 2; at < keys.size(); ++at) {
    const std::uint64_t step = keys[at] - keys[at - 1];
    if (step == keys[at - 1] - keys[at - 2] && keys[at] > keys[at - 1] && step > largest_round_factor) {
      ++counts[step];
    }
  }
}

uint128 common_step(std::span<const uint128> keys) {
  uint128 step = 0;
  for (const uint128 key : keys) {
    for (uint128 rest = std::max(key, keys.front()) - std::min(key, keys.front()); rest != 0 && step != 1;) {
      rest = std::exchange(step, rest) % rest;
    }
  }
  return step;
}

/// The members that agree in as many low bits as nearly all of those do which chance does not explain.
integer_keys without_strays(const crowded_integers& crowded) {
  const double enough = 0.9 * (static_cast<double>(crowded.members.size()) - crowded.found.by_chance);
  integer_keys kept(crowded.members.begin(), crowded.members.end());
  for (unsigned bit = 0; bit < 128; ++bit) {
    const auto is_set = [bit](uint128 key) { return (key >> bit & 1) != 0; };
    const auto set = static_cast<std::size_t>(std::count_if(kept.begin(), kept.end(), is_set));
    if (static_cast<double>(std::max(set, kept.size() - set)) < enough) {
      break;
    }
    std::erase_if(kept,
                  [&, keeps_set = 2 * set > kept.size()](uint128 key) { return is_set(key) != keeps_set; });
  }
  return kept;
}

std::string spacing(uint128 step) {
  if (step % 2 != 0 && step % 5 != 0) {
    return fmt::format("The keys are evenly spaced, by multiples of {}.", with_commas(step));
  }
  return fmt::format("The keys differ by multiples of {}, as aligned addresses, sizes and round times do.",
                     with_commas(step));
}

}  // namespace

std::vector<std::uint64_t> unusual_steps(const dump_keys& keys) {
  constexpr std::size_t most_steps = 3;
  std::vector<std::uint64_t> words(keys.integers.size());
  std::transform(keys.integers.begin(), keys.integers.end(), words.begin(),
                 [](const spelt_integer& integer) { return low_half(integer.value); });
  // In the file's order for keys that came together, and in sorted order for keys that were shuffled.
  std::map<std::uint64_t, std::size_t> counts;
  count_repeated_steps(words, counts);
  std::sort(words.begin(), words.end());
  count_repeated_steps(words, counts);
  std::vector<std::uint64_t> steps;
  for (const auto& [step, count] : counts) {
    if (count >= fewest_keys && !is_round(step)) {
      steps.push_back(step);
    }
  }
  std::stable_sort(steps.begin(), steps.end(),
                   [&](std::uint64_t a, std::uint64_t b) { return counts[a] > counts[b]; });
  steps.resize(std::min(steps.size(), most_steps));
  return steps;
}

std::string ordinary_cause(const crowded_integers& crowded) {
  const crowd& found = crowded.found;
  if (crowded.size_is_guessed) {
    const bool fits_an_attack = is_prime(found.table_size) && crowded.members.front() % found.table_size == 0;
    return crowded.are_most && !fits_an_attack ? spacing(found.table_size) : "";
  }
  if (found.groups > 1 && (crowded.are_most || crowded.choice == slot_choice::remainder)) {
    const uint128 step = common_step(crowded.members);
    return step > 1 ? spacing(step) : "The keys follow a regular pattern that fills several slots alike.";
  }
  // Evenly spaced keys may form several clusters in the top bits of a product, but hardly ever just one.
  if (found.shares == crowd::sharing::value || crowded.choice == slot_choice::remainder ||
      (crowded.choice == slot_choice::top_bits && found.groups == 1)) {
    return "";
  }
  const integer_keys aligned = without_strays(crowded);
  const uint128 step = common_step(aligned);
  if (step % 2 == 0 && (step % (uint128{2} * largest_alignment) != 0 || step % 1'000 == 0)) {
    return spacing(step);
  }
  // A flood needs no more than the multiples from 0 on. An ID with a time or a place in its high bits starts
  // far from 0.
  const auto [least, most] = std::minmax_element(aligned.begin(), aligned.end());
  if (step % 2 == 0 && !crowded.has_negatives && *least / 4 > *most - *least) {
    return fmt::format(
        "The keys differ by multiples of {}, as IDs do that keep a time or a place in their high bits.",
        with_commas(step));
  }
  return aligned.size() <= most_by_design && crowded.choice == slot_choice::low_bits
             ? "They are few, and round sizes, flags or colours can agree in their low bits like this."
             : "";
}

}  // namespace hashflood::detail::analyzing
