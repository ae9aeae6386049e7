// Two blocks of one length and one polynomial value can replace each other anywhere, whatever the start
// value. Their difference is a short relation: (1, −33) for "Ez" and "FY". Walking from a block along such
// relations, for as long as the letters allow, collects its equivalents. Longer blocks have more of them, so
// the shortest that fits enough keys into the length limit is used.
#include <algorithm>
#include <array>
#include <bit>
#include <unordered_set>

#include <hashflood/detail/uniform.hpp>

#include "algebra/counting.hpp"
#include "strings/constructions.hpp"

namespace hashflood::detail {
namespace {

/// The step whose multiples go on longest as differences of letters: 1, unless the alphabet has gaps.
int best_unit(const letter_set& alphabet) {
  int best = 1;
  int longest = 0;
  for (int unit = 1; unit <= alphabet.span(); ++unit) {
    int multiples = 0;
    while (alphabet.has_difference((multiples + 1) * unit)) {
      ++multiples;
    }
    if (multiples > longest) {
      longest = multiples;
      best = unit;
    }
  }
  return best;
}

std::vector<byte_differences> usable_relations(const polynomial_family& family, std::size_t length,
                                               const letter_set& alphabet) {
  std::vector<byte_differences> relations =
      short_relations(family, length, best_unit(alphabet), alphabet.span());
  std::erase_if(relations, [&](const byte_differences& relation) {
    return !std::all_of(relation.begin(), relation.end(), [&](int d) { return alphabet.has_difference(d); });
  });
  relations.resize(std::min<std::size_t>(relations.size(), 128));
  return relations;
}

bool shift_block(std::string& block, const byte_differences& relation, int sign, const letter_set& alphabet) {
  for (std::size_t i = 0; i < block.size(); ++i) {
    const int byte = byte_value(block[i]) + sign * relation[i];
    if (!alphabet.holds(byte)) {
      return false;
    }
    block[i] = static_cast<char>(byte);
  }
  return true;
}

string_keys walk_equivalents(const std::string& origin, const std::vector<byte_differences>& relations,
                             const letter_set& alphabet, std::size_t wanted) {
  string_keys blocks{origin};
  std::unordered_set<std::string> seen{origin};
  std::string neighbour;
  for (std::size_t next = 0; next < blocks.size(); ++next) {
    for (std::size_t move = 0; move < 2 * relations.size() && blocks.size() < wanted; ++move) {
      neighbour = blocks[next];
      if (shift_block(neighbour, relations[move / 2], move % 2 == 0 ? 1 : -1, alphabet) &&
          seen.insert(neighbour).second) {
        blocks.push_back(neighbour);
      }
    }
  }
  return blocks;
}

/// The largest class that walks from a number of random blocks find.
string_keys largest_class(const std::vector<byte_differences>& relations, std::size_t wanted,
                          string_goal& goal) {
  string_keys largest;
  std::size_t walked = 0;
  for (std::size_t walk = 0; walk < 64 && largest.size() < wanted && walked < 2 * wanted + 4096; ++walk) {
    std::string origin;
    for (const int difference : relations[walk % relations.size()]) {
      origin += goal.alphabet().random_letter_below(difference, goal.random);
    }
    string_keys blocks = walk_equivalents(origin, relations, goal.alphabet(), wanted);
    walked += blocks.size();
    if (blocks.size() > largest.size()) {
      largest = std::move(blocks);
    }
  }
  return largest;
}

std::vector<std::array<char, 2>> pairs_of_commonest_sum(const letter_set& alphabet) {
  std::vector<std::vector<std::array<char, 2>>> by_sum(2 * 256);
  for (const char x : alphabet.letters()) {
    for (const char y : alphabet.letters()) {
      const int sum = byte_value(x) + byte_value(y);
      by_sum[static_cast<std::size_t>(sum)].push_back({x, y});
    }
  }
  return *std::max_element(by_sum.begin(), by_sum.end(),
                           [](const auto& a, const auto& b) { return a.size() < b.size(); });
}

key_product repeat_blocks(const string_keys& blocks, string_goal& goal) {
  const std::size_t length = blocks.front().size();
  const std::size_t stages =
      std::min(digits_for(goal.count, blocks.size()), goal.frame.longest_body() / length);
  key_product keys = goal.blank(goal.frame.start() + stages * length);
  for (std::size_t stage = stages; stage-- > 0;) {
    keys.add_blocks(goal.frame.start() + stage * length, blocks);
  }
  return keys;
}

}  // namespace

key_product equivalent_blocks(const polynomial_family& family, string_goal& goal) {
  constexpr std::uint64_t plenty = 16;  // More choices than needed make shorter keys.
  constexpr std::uint64_t most_choices = 1 << 18;
  key_product best = goal.blank(0);
  for (const std::size_t length : relation_lengths(goal.frame.longest_body())) {
    if (best.size() >= goal.count) {
      break;
    }
    const std::vector<byte_differences> relations = usable_relations(family, length, goal.alphabet());
    if (!relations.empty()) {
      const std::uint64_t needed = choices_for(goal.count, goal.frame.longest_body() / length);
      const string_keys blocks = largest_class(relations, std::clamp(needed, plenty, most_choices), goal);
      best = larger_of(std::move(best), repeat_blocks(blocks, goal));
    }
  }
  return best;
}

// Let P and Q be the sums of the powers of a at the zeros and at the ones of a Thue–Morse word of length 2^k.
// P − Q is (1 − a)(1 − a²)(1 − a⁴)…, with k factors. For odd a, the first is even and the i-th after it is a
// multiple of 2^(i + 2). Once P ≡ Q, the word spelt with the letters x and y has the value (x + y)·P: only
// the sum counts.
key_product thue_morse_blocks(unsigned word_bits, string_goal& goal) {
  std::size_t length = 2;
  for (unsigned factor = 1, twos = 1; twos < word_bits; twos += factor + 2, ++factor) {
    length *= 2;
  }
  if (goal.alphabet().size() < 2 || length > goal.frame.longest_body()) {
    return goal.blank(0);
  }
  string_keys blocks;
  for (const std::array<char, 2>& letters : pairs_of_commonest_sum(goal.alphabet())) {
    std::string& block = blocks.emplace_back(length, 0);
    for (std::size_t at = 0; at < length; ++at) {
      block[at] = letters[std::popcount(at) % 2 == 0 ? 0 : 1];
    }
  }
  shuffle(blocks, goal.random);
  return repeat_blocks(blocks, goal);
}

}  // namespace hashflood::detail
