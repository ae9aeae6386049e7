#include "defenses/map_suite.hpp"

namespace hashflood::bench {
namespace {

/// The first eight letters spell a counter, so that no two keys are equal.
std::string draw_string_key(replay_source& source) {
  static std::uint64_t drawn = 0;
  std::string key = random_letters(source, 8, 32);
  // The multiplier is coprime to 26, so it permutes the eight-letter words.
  std::uint64_t word = ++drawn * 129'061'219'567;
  for (std::size_t i = 0; i < 8; ++i, word /= 26) {
    key[i] = static_cast<char>('a' + word % 26);
  }
  return key;
}

}  // namespace

void register_string_maps() {
  map_suite<std::string, draw_string_key>("map-strings", "-strings").register_all();
}

}  // namespace hashflood::bench
