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
    return crowded.are_most && !fits_an_attack
               ? fmt::format("The keys are evenly spaced, {} apart.", with_commas(found.table_size))
               : "";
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
  // A flood takes the multiples one after the other. An ID with a time in its high bits skips most of them.
  const auto [least, most] = std::minmax_element(aligned.begin(), aligned.end());
  const bool skips_most = step % 2 == 0 && (*most - *least) / step > 2 * aligned.size();
  return crowded.are_most && skips_most ? fmt::format(
                                              "The keys differ by multiples of {}, as IDs do that keep a "
                                              "counter or a machine's number in their low bits.",
                                              with_commas(step))
                                        : "";
}

}  // namespace hashflood::detail::analyzing
