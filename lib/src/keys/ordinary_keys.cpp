#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <span>
#include <unordered_set>

#include <fmt/format.h>

#include <hashflood/detail/ordinary_keys.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail {
namespace {

/// A seeded bijection on `bits`-bit numbers, so that keys are distinct with no set to remember them.
class scrambler {
 public:
  scrambler(unsigned bits, replay_source& source) : bits_(bits) {
    for (uint128& constant : constants_) {
      constant = uniform_bits(source, 128);
    }
  }

  uint128 operator()(uint128 x) const {
    for (std::size_t i = 0; i < constants_.size(); i += 2) {
      x = (x * (constants_[i] | 1) + constants_[i + 1]) & wide_mask(bits_);
      x ^= x >> (bits_ + 1) / 2;
    }
    return x;
  }

 private:
  unsigned bits_;
  std::array<uint128, 8> constants_{};
};

/// Draws as `uniform_below` does, but with no branch to mispredict.
void draw_letters(std::span<char> text, const std::string& alphabet, replay_source& source) {
  const std::uint64_t mask = low_mask(bit_length(alphabet.size() - 1));
  std::array<char, 256> letters{};
  std::copy(alphabet.begin(), alphabet.end(), letters.begin());
  for (std::size_t at = 0; at < text.size();) {
    const std::uint64_t drawn = source.next() & mask;
    text[at] = letters[drawn];
    at += drawn < alphabet.size() ? 1U : 0U;
  }
}

string_keys random_strings(const std::vector<std::size_t>& lengths, const key_rules& rules,
                           experiment_seed seed) {
  const std::string alphabet = alphabet_of(rules.alphabet);
  const std::size_t fixed = rules.prefix.size() + rules.suffix.size();
  replay_source source(seed);
  std::map<std::size_t, double> made_of_length;
  std::unordered_set<std::string_view> seen;
  string_keys keys(lengths.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::size_t free = lengths[i] - std::min(fixed, lengths[i]);
    if (++made_of_length[free] > std::pow(static_cast<double>(alphabet.size()), static_cast<double>(free))) {
      throw input_error(
          fmt::format("--alphabet and --max-length allow too few keys of {} for a control of {}",
                      counted(lengths[i], "byte"), counted(keys.size(), "key")));
    }
    do {
      keys[i] = rules.prefix;
      keys[i].resize(keys[i].size() + free);
      draw_letters(std::span(keys[i]).last(free), alphabet, source);
      keys[i] += rules.suffix;
    } while (!seen.insert(keys[i]).second);
  }
  return keys;
}

}  // namespace

integer_keys ordinary_integers(std::size_t count, unsigned key_bits, experiment_seed seed) {
  if (count > 0 && count - 1 > wide_mask(key_bits)) {
    throw input_error(fmt::format("--key-bits {} allows only {}, not {}", key_bits,
                                  counted(wide_mask(key_bits) + 1, "key"), with_commas(count)));
  }
  replay_source source(seed);
  const scrambler scramble(key_bits, source);
  integer_keys keys(count);
  for (std::size_t i = 0; i < count; ++i) {
    keys[i] = scramble(i);
  }
  return keys;
}

string_keys ordinary_strings(std::size_t count, const key_rules& rules, experiment_seed seed) {
  validate(rules);
  const auto letters = static_cast<double>(std::max<std::size_t>(alphabet_of(rules.alphabet).size(), 2));
  const auto needed =
      static_cast<std::size_t>(std::log(static_cast<double>(count + 1)) / std::log(letters)) + 2;
  const std::size_t wanted = rules.prefix.size() + std::max<std::size_t>(needed, 16) + rules.suffix.size();
  return random_strings(std::vector(count, std::clamp(wanted, rules.min_length, rules.max_length)), rules,
                        seed);
}

key_list ordinary_keys(key_kind kind, std::size_t count, const key_rules& rules, experiment_seed seed) {
  if (kind == key_kind::integer) {
    return ordinary_integers(count, rules.key_bits.value_or(64), seed);
  }
  return ordinary_strings(count, rules, seed);
}

key_list matched_control(const key_list& crafted, const key_rules& rules, experiment_seed seed) {
  if (const auto* integers = std::get_if<integer_keys>(&crafted)) {
    // Integers of arbitrary precision cost by their length, so the control is as wide as the attack.
    const uint128 largest = integers->empty() ? 0 : *std::max_element(integers->begin(), integers->end());
    const unsigned bits = std::min(rules.key_bits.value_or(128), std::max(bit_length(largest), 30U));
    return ordinary_integers(integers->size(), bits, seed);
  }
  std::vector<std::size_t> lengths;
  for (const std::string& key : std::get<string_keys>(crafted)) {
    lengths.push_back(key.size());
  }
  return random_strings(lengths, rules, seed);
}

}  // namespace hashflood::detail
