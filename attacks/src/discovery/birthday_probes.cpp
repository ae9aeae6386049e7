// Probes that need only equality of values. A state of 32 bits shows a collision among 2^18 keys, whatever
// finaliser or secret follows it, and one collision often extends to any number.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "algebra/binary_map.hpp"
#include "algebra/counting.hpp"
#include "discovery/investigation.hpp"

namespace hashflood::detail {
namespace {

class block_birthday {
 public:
  explicit block_birthday(investigation& study) : study_(study), goal_(study.goal()) {
    // Blocks are whole words, and outnumber 32-bit states 256 times.
    length_ = round_up(
        static_cast<std::size_t>(std::ceil(40 / std::max(goal_.alphabet().bits_per_letter(), 1.0))), 4);
    start_ = round_up(goal_.frame.start(), 4);
    stages_ = std::min<std::size_t>(doublings_for(goal_.count), goal_.frame.room_from(start_) / length_);
  }

  void run() {
    if (stages_ == 0 || goal_.alphabet().size() < 2) {
      return;
    }
    // Short keys make the first search cheap, and for most hashes it is the last.
    const std::string short_key = goal_.frame.blank(start_ + length_, goal_.random);
    const string_keys pair = find_pair(short_key, start_, 1 << 18);
    if (pair.empty() || repeat_pair(pair)) {
      return;
    }
    const string_keys twins{std::string(short_key).replace(start_, length_, pair[0]),
                            std::string(short_key).replace(start_, length_, pair[1])};
    if (study_.survive(twins)) {
      chain_pairs();
    }
  }

 private:
  string_keys find_pair(const std::string& key, std::size_t offset, std::size_t tries) {
    key_list candidates = string_keys(tries, key);
    auto& keys = std::get<string_keys>(candidates);
    const std::string& letters = goal_.alphabet().letters();
    for (std::string& candidate : keys) {
      // Each product's high half picks a letter and its low half is left for the next.
      uint128 digits = 0;
      for (std::size_t i = 0; i < length_; ++i) {
        digits = uint128{i % 8 == 0 ? goal_.random.next() : low_half(digits)} * letters.size();
        candidate[offset + i] = letters[high_half(digits)];
      }
    }
    for (const auto& [first, second] : equal_pairs(study_.ask(candidates), 16)) {
      if (keys[first] != keys[second]) {
        return {keys[first].substr(offset, length_), keys[second].substr(offset, length_)};
      }
    }
    return {};
  }

  bool repeat_pair(const string_keys& pair) {
    key_product keys = goal_.blank(start_ + stages_ * length_);
    for (std::size_t stage = 0; stage < stages_; ++stage) {
      keys.add_blocks(start_ + stage * length_, pair);
    }
    return study_.submit("equivalent-blocks",
                         fmt::format("the hash cannot tell the blocks {} and {} apart, wherever they stand",
                                     quote(pair[0]), quote(pair[1])),
                         keys.take(goal_.count));
  }

  void chain_pairs() {
    constexpr std::size_t tries = 1 << 17;  // Six times in seven, these hold a pair.
    key_product keys = goal_.blank(start_ + stages_ * length_);
    std::size_t misses = 0;
    for (std::size_t stage = 0; stage < stages_ && misses < 5 &&
                                study_.budget_left().queries > tries + 2 * goal_.count &&
                                study_.budget_left().calls > 3;) {
      const string_keys pair = find_pair(keys.key(), start_ + stage * length_, tries);
      misses = pair.empty() ? misses + 1 : 0;
      if (pair.empty()) {
        continue;
      }
      keys.add_blocks(start_ + stage++ * length_, pair);
      // Where only the output is narrow and not the state, two pairs do not combine.
      if (stage == 2 && equal_pairs(study_.ask(key_product(keys).take(4)), 3).size() < 3) {
        return;
      }
    }
    study_.submit(
        "small-state",
        "the hash has a state of about 32 bits, so birthday collisions chain into any number of keys",
        keys.take(goal_.count));
  }

  investigation& study_;
  string_goal goal_;
  std::size_t length_ = 0;
  std::size_t start_ = 0;
  std::size_t stages_ = 0;
};

/// Those that are no sum of earlier ones.
integer_keys independent_differences(const std::vector<std::uint64_t>& differences) {
  integer_keys independent(differences.begin(), differences.end());
  const binary_map map(differences);
  for (const binary_map::input& dependent : map.kernel()) {
    independent[dependent.back()] = 0;
  }
  std::erase(independent, 0);
  return independent;
}

}  // namespace

void probe_string_birthday(investigation& study) { block_birthday(study).run(); }

void probe_integer_birthday(investigation& study) {
  const unsigned bits = std::min(study.key_bits(), 64U);
  key_list candidates = integer_keys(std::size_t{1} << std::min(19U, bits));
  auto& keys = std::get<integer_keys>(candidates);
  std::generate(keys.begin(), keys.end(), [&] { return study.random().next() & low_mask(bits); });
  uint128 period = 0;
  std::vector<std::uint64_t> differences;
  for (const auto& [first, second] : equal_pairs(study.ask(candidates), 64)) {
    period = wide_gcd(period, std::max(keys[first], keys[second]) - std::min(keys[first], keys[second]));
    differences.push_back(low_half(keys[first] ^ keys[second]));
  }
  if (period > 1) {
    study.submit("modular", "the hash reads only the key modulo " + modulus_text(period),
                 multiples_of(period, study.count(), study.key_bits()));
  }
  if (!study.is_settled()) {
    study.submit("gf2-linear", "the hash reads only a fold of the key that is linear over GF(2)",
                 xor_span(0, independent_differences(differences)).take(study.count()));
  }
}

}  // namespace hashflood::detail
