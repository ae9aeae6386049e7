#pragma once

#include <cstddef>
#include <string>

#include <hashflood/detail/uniform.hpp>
#include <hashflood/experiment_seed.hpp>

namespace hashflood::bench {

void register_integer_maps();
void register_string_maps();
void register_pair_maps();
void register_newest_maps();
void register_hashers();

/// Random letters, in a number that is uniform between the two sizes.
inline std::string random_letters(replay_source& source, std::size_t shortest, std::size_t longest) {
  std::string letters(shortest + detail::uniform_below(source, longest - shortest + 1), ' ');
  for (char& letter : letters) {
    letter = static_cast<char>('a' + source.next() % 26);
  }
  return letters;
}

}  // namespace hashflood::bench
