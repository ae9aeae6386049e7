// Whole-value collisions for FNV-1a of any width, without a birthday search.
//
// XORing a byte into the state adds a small number to it, which depends only on the byte and the state's low
// byte. So FNV is a polynomial hash of those small numbers, and two blocks collide when theirs differ by a
// short relation. A depth-first search picks the two blocks' letters so that they do. Where the search stands
// is fixed by the position and one low byte, so it has at most 256 dead ends a position.
#include <algorithm>
#include <array>
#include <bitset>
#include <optional>

#include <hashflood/detail/hashes/word_hashes.hpp>
#include <hashflood/detail/uniform.hpp>

#include "algebra/counting.hpp"
#include "strings/constructions.hpp"

namespace hashflood::detail {
namespace {

class relation_speller {
 public:
  relation_speller(const fnv1a& hash, const byte_differences& relation, const letter_set& alphabet,
                   std::size_t first_letter)
      : hash_(hash),
        relation_(relation),
        alphabet_(alphabet),
        first_letter_(first_letter),
        dead_ends_(relation.size()),
        blocks_(2, std::string(relation.size(), 0)) {}

  /// Two blocks that lead from `state` to one state, or none.
  string_keys spell(std::uint64_t state) { return extend(0, state, state) ? blocks_ : string_keys{}; }

 private:
  bool extend(std::size_t at, std::uint64_t state, std::uint64_t twin_state) {
    if (at == relation_.size()) {
      return true;
    }
    if (dead_ends_[at][state & 0xFF]) {
      return false;
    }
    const auto low = static_cast<int>(state & 0xFF);
    const auto twin_low = static_cast<int>(twin_state & 0xFF);
    for (std::size_t i = 0; i < alphabet_.size(); ++i) {
      const int letter = byte_value(alphabet_.letters()[(first_letter_ + i) % alphabet_.size()]);
      const int twin_letter = (twin_low + (low ^ letter) - low + relation_[at]) ^ twin_low;
      if (alphabet_.holds(twin_letter) &&
          extend(at + 1, hash_.absorb(state, static_cast<std::uint8_t>(letter)),
                 hash_.absorb(twin_state, static_cast<std::uint8_t>(twin_letter)))) {
        blocks_[0][at] = static_cast<char>(letter);
        blocks_[1][at] = static_cast<char>(twin_letter);
        return true;
      }
    }
    dead_ends_[at][state & 0xFF] = true;
    return false;
  }

  const fnv1a& hash_;
  const byte_differences& relation_;
  const letter_set& alphabet_;
  std::size_t first_letter_;
  std::vector<std::bitset<256>> dead_ends_;
  string_keys blocks_;
};

/// The numbers that XORing a letter can add to the state.
class letter_steps {
 public:
  explicit letter_steps(const letter_set& alphabet) : steps_(256), answers_(std::size_t{256} * 512) {
    for (std::size_t low = 0; low < 256; ++low) {
      for (const char letter : alphabet.letters()) {
        steps_[low].set((low ^ static_cast<unsigned char>(letter)) + 256 - low);
      }
    }
  }

  /// Whether two steps can differ by this much, where the low bytes of the states are this far apart.
  bool can_differ_by(int difference, std::size_t apart) {
    const int column = difference + 256;
    std::optional<bool>& answer = answers_[512 * apart + static_cast<std::size_t>(column)];
    const auto distance = static_cast<std::size_t>(std::abs(difference));
    for (std::size_t low = 0; !answer && low < 256; ++low) {
      const std::bitset<512>& own = steps_[low];
      const std::bitset<512>& twin = steps_[(low + apart) & 0xFF];
      if (((difference < 0 ? own >> distance : own << distance) & twin).any()) {
        answer = true;
      }
    }
    return answer.emplace(answer.value_or(false));
  }

 private:
  std::vector<std::bitset<512>> steps_;  ///< Plus 256, for each low byte.
  std::vector<std::optional<bool>> answers_;
};

class fnv_pair_finder {
 public:
  fnv_pair_finder(const fnv_form& form, string_goal& goal)
      : hash_{{form.multiplier, form.start, low_mask(64)}},
        bits_(form.bits),
        goal_(goal),
        steps_(goal.alphabet()) {}

  /// Short colliding blocks to follow `head`, or none.
  string_keys pair_after(std::string_view head) {
    const std::uint64_t state = hash_bytes(hash_, head);
    const std::size_t room = goal_.frame.room_from(head.size());
    for (const byte_differences& relation : proven_) {
      if (string_keys pair = relation.size() <= room ? spell(relation, state) : string_keys{};
          !pair.empty()) {
        return pair;
      }
    }
    // Few relations can be spelt in a narrow alphabet, so then sums of the short ones get their turn.
    for (const std::size_t sums : {0U, 100'000U}) {
      for (const std::size_t length : relation_lengths(std::min<std::size_t>(room, 24))) {
        if (string_keys pair = pair_of_length(length, sums, state); !pair.empty()) {
          return pair;
        }
      }
    }
    return {};
  }

 private:
  string_keys spell(const byte_differences& relation, std::uint64_t state) {
    return relation_speller(hash_, relation, goal_.alphabet(),
                            uniform_below(goal_.random, goal_.alphabet().size()))
        .spell(state);
  }

  string_keys pair_of_length(std::size_t length, std::size_t sums, std::uint64_t state) {
    const std::vector<byte_differences> relations =
        short_relations({{&hash_.multiplier, 1}, uint128{1} << bits_}, length, 1, 255);
    const std::size_t tries =
        sums == 0 ? relations.size() : std::min(sums, 2 * relations.size() * relations.size());
    for (std::size_t i = 0; i < tries; ++i) {
      const byte_differences relation = sums == 0 ? relations[i] : random_sum(relations);
      const bool is_zero = std::all_of(relation.begin(), relation.end(), [](int d) { return d == 0; });
      if (string_keys pair = is_zero || !may_be_spelt(relation) ? string_keys{} : spell(relation, state);
          !pair.empty()) {
        proven_.push_back(relation);
        return pair;
      }
    }
    return {};
  }

  byte_differences random_sum(const std::vector<byte_differences>& relations) {
    byte_differences sum(relations.front().size());
    for (int term = 0; term < 2; ++term) {
      const byte_differences& relation = relations[uniform_below(goal_.random, relations.size())];
      const int sign = goal_.random.next() % 2 == 0 ? 1 : -1;
      std::transform(sum.begin(), sum.end(), relation.begin(), sum.begin(),
                     [sign](int a, int b) { return a + sign * b; });
    }
    return sum;
  }

  /// The relation fixes how far apart the two low bytes are at each position, which rules out most at a
  /// glance.
  bool may_be_spelt(const byte_differences& relation) {
    std::uint64_t apart = 0;
    for (const int difference : relation) {
      if (std::abs(difference) > 255 || !steps_.can_differ_by(difference, apart & 0xFF)) {
        return false;
      }
      apart = (apart + static_cast<std::uint64_t>(difference)) * hash_.multiplier;
    }
    return true;
  }

  fnv1a hash_;
  unsigned bits_;
  string_goal& goal_;
  std::vector<byte_differences> proven_;  ///< Those spelt once can be spelt from most states.
  letter_steps steps_;
};

}  // namespace

key_product fnv_lattice_blocks(const fnv_form& form, string_goal& goal) {
  fnv_pair_finder finder(form, goal);
  std::string head = goal.frame.rules().prefix;
  std::vector<string_keys> pairs;
  while (pairs.size() < doublings_for(goal.count)) {
    string_keys pair = finder.pair_after(head);
    if (pair.empty()) {
      break;
    }
    head += pair.front();
    pairs.push_back(std::move(pair));
  }
  key_product keys = goal.blank(head.size());
  std::size_t offset = goal.frame.start();
  for (const string_keys& pair : pairs) {
    keys.add_blocks(offset, pair);
    offset += pair.front().size();
  }
  return keys;
}

}  // namespace hashflood::detail
