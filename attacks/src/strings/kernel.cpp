// A hash that is affine over GF(2) ignores every sum of kernel vectors. To stay inside the alphabet, each
// byte ranges over an affine subspace of it, such as h to o and H to O.
#include <algorithm>
#include <bit>

#include <hashflood/detail/hashes/word_hashes.hpp>

#include "algebra/binary_map.hpp"
#include "algebra/counting.hpp"
#include "strings/constructions.hpp"

namespace hashflood::detail {
namespace {

void flip_bits(char& byte, char bits) { byte = static_cast<char>(byte ^ bits); }

struct letter_space {
  char origin = 0;
  std::string directions{};
};

letter_space grow_space(char origin, const letter_set& alphabet) {
  letter_space space{origin};
  std::string members(1, origin);
  for (const char letter : alphabet.letters()) {
    const auto direction = static_cast<char>(letter ^ origin);
    const auto stays_inside = [&](char member) {
      return alphabet.holds(byte_value(static_cast<char>(member ^ direction)));
    };
    if (members.find(letter) == std::string::npos &&
        std::all_of(members.begin(), members.end(), stays_inside)) {
      space.directions += direction;
      for (const char member : std::string(members)) {
        members += static_cast<char>(member ^ direction);
      }
    }
  }
  return space;
}

letter_space widest_space(const letter_set& alphabet) {
  letter_space widest{alphabet.letters().front()};
  for (const char origin : alphabet.letters()) {
    if (std::size_t{2} << widest.directions.size() > alphabet.size()) {
      break;
    }
    if (letter_space space = grow_space(origin, alphabet);
        space.directions.size() > widest.directions.size()) {
      widest = std::move(space);
    }
  }
  return widest;
}

}  // namespace

key_product kernel_toggles(const affine_hash& hash, unsigned value_bits, string_goal& goal) {
  const letter_space space = widest_space(goal.alphabet());
  const std::size_t freedom = space.directions.size();
  if (freedom == 0) {
    return goal.blank(0);
  }
  const std::size_t start = goal.frame.start();
  const std::size_t length =
      std::min(divide_up(value_bits + doublings_for(goal.count), freedom), goal.frame.longest_body());
  key_product keys = goal.blank(start + length);
  for (std::size_t at = start; at < start + length; ++at) {
    keys.key()[at] = space.origin;
    for (const char direction : space.directions) {
      flip_bits(keys.key()[at], goal.random.next() % 2 == 0 ? direction : '\0');
    }
  }

  string_keys probes(length * freedom + 1, keys.key());
  for (std::size_t column = 0; column < length * freedom; ++column) {
    flip_bits(probes[column][start + column / freedom], space.directions[column % freedom]);
  }
  const binary_map map = map_from_probes(hash(probes));
  for (const binary_map::input& vector : map.kernel()) {
    std::string pattern(length, 0);
    for (const std::size_t column : vector) {
      flip_bits(pattern[column / freedom], space.directions[column % freedom]);
    }
    keys.add_toggle(start, pattern);
  }
  return keys;
}

key_product crc_kernel(std::span<const std::uint32_t> generators, string_goal& goal) {
  if (generators.empty() || generators.size() > 2) {
    throw input_error("a CRC kernel needs one or two generators");
  }
  const auto side_by_side = [&](const string_keys& keys) {
    std::vector<std::uint64_t> values(keys.size());
    for (const std::uint32_t generator : generators) {
      const reflected_crc crc(generator, 0);
      for (std::size_t i = 0; i < keys.size(); ++i) {
        values[i] = values[i] << 32 | hash_bytes(crc, keys[i]);
      }
    }
    return values;
  };
  return kernel_toggles(side_by_side, static_cast<unsigned>(32 * generators.size()), goal);
}

}  // namespace hashflood::detail
