#include <hashflood/skip_list_map.hpp>
#include <hashflood/static_map.hpp>

#include "script_runner.hpp"

namespace hashflood::test {
namespace {

using fixed_value = tricky<mobility::move_only>;

/// A poor hash, so that fingerprints collide and the map must draw again.
struct narrow_hash {
  seeded_hash<double> wide;

  static narrow_hash drawn_from(bit_source auto& source) { return {seeded_hash<double>::drawn_from(source)}; }
  std::size_t operator()(double key) const { return wide(key) % 32'768; }
};

using fixed_map = static_map<double, fixed_value, narrow_hash>;

void compare_lookups(const fixed_map& map, const std::unordered_map<double, double>& standard) {
  require(map.size() == standard.size(), "size");
  require(static_cast<std::size_t>(std::distance(map.begin(), map.end())) == standard.size(), "iteration");
  require(map.empty() || map.slot_count() < 4 * map.size(), "the bound on space");
  for (int key = 0; key < 256; ++key) {
    int reads = 0;
    const auto found = map.find(key, [&reads] { ++reads; });
    require(reads <= 2, "the bound on reads");
    require(
        found == map.end() ? !standard.contains(key) : static_cast<double>(found->second) == standard.at(key),
        "find");
  }
}

}  // namespace

script_events exercise_skip_list_map(std::string_view input) {
  return run_script<
      skip_list_map<long, tricky<mobility::move_only>, std::less<>, stage>,
      skip_list_map<tricky<mobility::safe_move>, tricky<mobility::throwing_move>, std::less<>, stage>>(input);
}

script_events exercise_static_map(std::string_view input) {
  script choices(input);
  stage::secrets = replay_source(experiment_seed{choices.below(256)});
  stage::live_objects = 0;
  const long failure = choices.one_in(4) ? long{choices.below(256)} : -1;
  const bool keeps_duplicates = choices.one_in(8);
  script_events events;
  {
    std::unordered_map<double, double> standard;
    std::vector<std::pair<double, fixed_value>> entries;
    while (!choices.has_ended()) {
      const double key = choices.below(256);
      if (const double value = choices.below(256); standard.emplace(key, value).second || keeps_duplicates) {
        entries.emplace_back(key, recipe{value});
      }
    }
    const bool has_duplicates = entries.size() != standard.size();
    try {
      stage::steps_to_failure = failure;
      fixed_map built(std::move(entries), stage{});
      require(!has_duplicates, "a duplicate key was accepted");
      fixed_map swapped;
      swapped.swap(built);
      compare_lookups(swapped, standard);
      compare_lookups(built, {});
      events.most_elements = swapped.size();
    } catch (planned_failure) {
      ++events.exceptions;
    } catch (const input_error&) {
      require(has_duplicates, "distinct keys were refused");
    }
  }
  stage::steps_to_failure = -1;
  require(stage::live_objects == 0, "an object was leaked, or destroyed twice");
  return events;
}

}  // namespace hashflood::test
