#include "strings/key_frame.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <cstdlib>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail {

letter_set::letter_set(std::string ascending_letters) : letters_(std::move(ascending_letters)) {
  std::bitset<256> bytes;
  for (const char letter : letters_) {
    held_[static_cast<unsigned char>(letter)] = true;
    bytes.set(static_cast<unsigned char>(letter));
  }
  for (std::size_t difference = 0; difference < differences_.size(); ++difference) {
    differences_[difference] = (bytes & bytes >> difference).any();
  }
}

double letter_set::bits_per_letter() const { return std::log2(static_cast<double>(size())); }

bool letter_set::holds_word(std::uint64_t word, std::size_t bytes) const {
  bool all = true;
  for (std::size_t i = 0; i < bytes; ++i) {
    all &= held_[word >> 8 * i & 0xFF];
  }
  return all;
}

bool letter_set::has_difference(int difference) const {
  return std::abs(difference) < 256 && differences_[static_cast<std::size_t>(std::abs(difference))];
}

char letter_set::random_letter(replay_source& random) const {
  return letters_[high_half(uint128{random.next()} * size())];
}

char letter_set::random_letter_below(int difference, replay_source& random) const {
  for (;;) {
    if (const char letter = random_letter(random); holds(byte_value(letter) + difference)) {
      return letter;
    }
  }
}

namespace {

const key_rules& validated(const key_rules& rules) {
  validate(rules);
  return rules;
}

}  // namespace

key_frame::key_frame(key_rules rules)
    : rules_(std::move(rules)), alphabet_(alphabet_of(validated(rules_).alphabet)) {}

std::size_t key_frame::shortest_body() const {
  return std::max(rules_.min_length, fixed_bytes()) - fixed_bytes();
}

std::size_t key_frame::room_from(std::size_t offset) const {
  return std::max(start() + longest_body(), offset) - offset;
}

std::size_t key_frame::length_to(std::size_t end) const {
  return std::max(end, start() + shortest_body()) + rules_.suffix.size();
}

std::string key_frame::narrowing_rules() const {
  const std::string alphabet = "--alphabet " + quote(rules_.alphabet);
  return rules_.max_length == limits::key_bytes
             ? alphabet
             : alphabet + " and --max-length " + std::to_string(rules_.max_length);
}

std::string key_frame::blank(std::size_t end, replay_source& random) const {
  std::string key = rules_.prefix;
  const std::size_t body_end = length_to(end) - rules_.suffix.size();
  while (key.size() < body_end) {
    key += alphabet_.random_letter(random);
  }
  return key + rules_.suffix;
}

}  // namespace hashflood::detail
