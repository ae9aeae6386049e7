// Whole-value collisions for FNV-1a of any width, without a birthday search.
//
// XORing a byte into the state adds a small number to it, which depends only on the byte and the state's low
// byte. So FNV is a polynomial hash of those small numbers, and two blocks collide when theirs differ by a
// short relation. A depth-first search picks the two blocks' letters so that they do. Where the search stands
// is fixed by the position and one low byte, so it has at most 256 dead ends a position.
#include <algorithm>
#include <array>
#include <bitset>
#include <map>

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

class fnv_pair_finder {
 public:
  fnv_pair_finder(const fnv_form& form, string_goal& goal) : form_(form), goal_(goal) {}

  /// The shortest colliding blocks found after `head`, or none.
  string_keys pair_after(std::string_view head) {
    const fnv1a hash{{form_.multiplier, form_.start, low_mask(64)}};
    const std::uint64_t state = hash_bytes(hash, head);
    for (const std::size_t length :
         relation_lengths(std::min<std::size_t>(goal_.frame.room_from(head.size()), 48))) {
      for (const byte_differences& relation : relations_of(length)) {
        const std::size_t first_letter = uniform_below(goal_.random, goal_.alphabet().size());
        if (string_keys pair = relation_speller(hash, relation, goal_.alphabet(), first_letter).spell(state);
            !pair.empty()) {
          return pair;
        }
      }
    }
    return {};
  }

 private:
  const std::vector<byte_differences>& relations_of(std::size_t length) {
    const auto [known, is_new] = relations_.try_emplace(length);
    if (is_new) {
      known->second = short_relations({{&form_.multiplier, 1}, uint128{1} << form_.bits}, length, 1, 255);
    }
    return known->second;
  }

  fnv_form form_;
  string_goal& goal_;
  std::map<std::size_t, std::vector<byte_differences>> relations_;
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
