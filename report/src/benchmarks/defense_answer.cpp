#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/statistics.hpp>

#include "benchmarks/answers.hpp"

namespace hashflood::detail {
namespace {

struct race {
  std::string_view defense;
  std::string_view peer;
};

constexpr std::array<race, 9> map_races{{{"guarded_map", "boost_unordered"},
                                         {"guarded_map", "boost_unordered+rapidhash"},
                                         {"guarded_map", "unordered_dense"},
                                         {"guarded_map", "boost"},
                                         {"guarded_map", "absl"},
                                         {"guarded_map", "std"},
                                         {"boost+seeded_hash", "boost"},
                                         {"boost+sip_hash", "boost"},
                                         {"std+seeded_hash", "std"}}};

constexpr std::array<race, 4> range_races{{{"seeded_hash", "rapidhash"},
                                           {"seeded_hash", "xxh3"},
                                           {"seeded_hash", "wyhash"},
                                           {"seeded_hash", "siphash13"}}};

constexpr std::array<race, 3> hash_races{
    {{"seeded_hash", "xxh3"}, {"seeded_hash", "wyhash"}, {"seeded_hash", "siphash13"}}};

/// What a reader calls the subject of a benchmark.
std::string_view title_of(std::string_view subject) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> titles{
      {{"boost_unordered", "newest Boost flat map"},
       {"boost_unordered+rapidhash", "newest Boost with rapidhash"},
       {"boost", "Boost flat map"},
       {"absl", "Abseil flat map"},
       {"std", "std::unordered_map"},
       {"boost+seeded_hash", "Boost with seeded_hash"},
       {"boost+sip_hash", "Boost with sip_hash"},
       {"std+seeded_hash", "std with seeded_hash"},
       {"xxh3", "XXH3"},
       {"siphash13", "SipHash-1-3"}}};
  const auto* found =
      std::find_if(titles.begin(), titles.end(), [&](const auto& each) { return each.first == subject; });
  return found == titles.end() ? subject : found->second;
}

std::string title_of(const race& pair) {
  return fmt::format("{} ÷ {}", title_of(pair.defense), title_of(pair.peer));
}

struct race_course {
  std::string_view label;
  std::string_view suite;
  std::string_view work;  ///< Empty: all of the suite.
  std::span<const race> races;
};

constexpr std::array<race_course, 6> race_courses{{{"Maps of integers", "map-integers", "", map_races},
                                                   {"Maps of strings", "map-strings", "", map_races},
                                                   {"Maps of pairs", "map-pairs", "", map_races},
                                                   {"Hashing 1 to 4,096 bytes", "hash", "range", range_races},
                                                   {"Hashing 8 to 32 bytes", "hash", "short", hash_races},
                                                   {"Hashing 4,096 bytes", "hash", "long", hash_races}}};

std::optional<double> geometric_mean(const std::vector<double>& logarithms) {
  return logarithms.empty() ? std::nullopt : std::optional(std::exp(mean(logarithms)));
}

struct cell_ratio {
  double value;
  double relative_spread;
};

/// The suites run each peer in turn with one defense, which gives a steadier ratio than two separate times.
cell_ratio ratio_between(const race& pair, const benchmark_samples& own, const benchmark_samples& peer) {
  if (!peer.defense_ratios.empty() && (pair.defense == "guarded_map" || pair.defense == "seeded_hash")) {
    const double ratio = median(peer.defense_ratios);
    return {ratio, median_deviation(peer.defense_ratios) / ratio};
  }
  return {own.typical() / peer.typical(),
          std::hypot(own.spread() / own.typical(), peer.spread() / peer.typical())};
}

void add_race(data_table& table, const suite_cells& cells, const race_course& course, const race& pair) {
  std::vector<double> times;
  std::vector<double> spreads;
  std::vector<double> memory;
  std::map<std::string, std::vector<double>> times_by_part;
  for (const suite_cell& each : cells.in(course.suite)) {
    const benchmark_samples* peer = cells.peer_of(each, pair.peer);
    if (each.subject != pair.defense || peer == nullptr ||
        (!course.work.empty() && each.work != course.work)) {
      continue;
    }
    const benchmark_samples& own = *each.samples;
    const cell_ratio ratio = ratio_between(pair, own, *peer);
    times.push_back(std::log(ratio.value));
    spreads.push_back(ratio.relative_spread);
    times_by_part[course.work.empty() ? each.work : fmt::format("to {} bytes", each.size)].push_back(
        times.back());
    if (const std::string bytes = "bytes_per_element";
        own.counters.contains(bytes) && peer->counters.contains(bytes)) {
      memory.push_back(std::log(own.counters.at(bytes) / peer->counters.at(bytes)));
    }
  }
  if (const std::optional<double> ratio = geometric_mean(times)) {
    const double factor = 1 + mean(spreads);
    const auto& [worst, worst_times] =
        *std::max_element(times_by_part.begin(), times_by_part.end(),
                          [](const auto& a, const auto& b) { return mean(a.second) < mean(b.second); });
    table.rows.push_back({course.label, title_of(pair), *ratio, *ratio / factor, *ratio * factor, worst,
                          geometric_mean(worst_times), geometric_mean(memory), times.size(), 1});
  }
}

cell ratio_in(const data_table& ratios, std::string_view work, const std::string& pair) {
  for (std::size_t row = 0; row < ratios.rows.size(); ++row) {
    if (ratios.at(row, "work") == cell(work) && ratios.at(row, "race") == cell(pair)) {
      return ratios.at(row, "ratio");
    }
  }
  return {};
}

struct advice {
  std::string_view situation;
  std::string_view pick;
  race measured;
};

constexpr std::array<advice, 6> advice_rows{
    {{"A new table", "guarded_map", {"guarded_map", "boost_unordered"}},
     {"A new table", "guarded_map", {"guarded_map", "boost"}},
     {"You can replace the map", "guarded_map", {"guarded_map", "std"}},
     {"You must keep the map", "seeded_hash", {"std+seeded_hash", "std"}},
     {"You must keep the map", "seeded_hash", {"boost+seeded_hash", "boost"}},
     {"You must keep it, and attackers can time it", "sip_hash", {"boost+sip_hash", "boost"}}}};

/// From the first row of each of the first two picks.
std::string choice_sentence(const data_table& choices) {
  std::vector<std::string> clauses;
  for (std::size_t row = 0; row < choices.rows.size(); ++row) {
    if (clauses.size() < 2 && (row == 0 || choices.at(row, "pick") != choices.at(row - 1, "pick"))) {
      const bool has_integers = choices.at(row, "integers").number().has_value();
      clauses.push_back(fmt::format(" {}, ordinary {} took {} times as long as in the unprotected {}",
                                    choices.at(row, "pick").display(), has_integers ? "integers" : "strings",
                                    choices.at(row, has_integers ? "integers" : "strings").display(),
                                    choices.at(row, "peer").display()));
    }
  }
  return "With" + join(clauses, ". With") +
         ". Pick guarded_map if you can change the map, and seeded_hash if you cannot.";
}

}  // namespace

section defense_cost_answer(const suite_cells& cells) {
  section part{
      .id = "defense-cost",
      .title = "The defenses against each peer",
      .paragraphs = {
          "Each ratio is the time of a defense ÷ the time of an unprotected peer in the same run, on "
          "ordinary keys. Below 1, the defense is faster. A ratio is the geometric mean over every operation "
          "and size that both ran. A map has its default hash unless another is named."}};
  data_table ratios{"ratios",
                    "Time of the defense ÷ time of the peer",
                    {{"work", "Work"},
                     {"race", "Defense ÷ peer"},
                     {"ratio", "Time ratio"},
                     {"low", "Ratio − spread"},
                     {"high", "Ratio + spread"},
                     {"worst", "Worst case"},
                     {"worst_ratio", "Its ratio"},
                     {"memory_ratio", "Memory ratio"},
                     {"cells", "Benchmarks"},
                     {"even", "Same time as the peer"}}};
  for (const race_course& course : race_courses) {
    for (const race& pair : course.races) {
      add_race(ratios, cells, course, pair);
    }
  }
  if (!ratios.rows.empty()) {
    ratios.bulky = true;
    part.tables = {ratios};
    part.charts = {
        {.kind = chart_kind::bars,
         .title = ratios.title,
         .table = ratios.id,
         .x = "race",
         .y = "ratio",
         .panel = "work",
         .theory = "even",
         .low = "low",
         .high = "high",
         .note = "The dashed mark is the time of the peer. Whiskers show the spread between runs."}};
    for (std::size_t row = 0; row < ratios.rows.size(); ++row) {
      part.charts[0].roles[ratios.at(row, "race").display()] = key_role::defended;
    }
  }
  return part;
}

section choice_answer(const section& costs) {
  section part{
      .id = "choice",
      .title = "What does each defense cost, and which should I pick?",
      .paragraphs = {"guarded_map is a map whose lookups stay short even if its secret leaks. seeded_hash "
                     "and sip_hash are hashers for the map that you have. Each figure is the time with the "
                     "defense ÷ the time without it, on ordinary keys. Below 1, the defense is faster."}};
  data_table table{"advice",
                   "",
                   {{"situation", "Situation"},
                    {"pick", "Pick"},
                    {"peer", "Compared with"},
                    {"integers", "Integer keys"},
                    {"strings", "String keys"}}};
  for (const data_table& ratios : costs.tables) {
    for (const advice& row : advice_rows) {
      const std::string pair = title_of(row.measured);
      const cell integers = ratio_in(ratios, race_courses[0].label, pair);
      const cell strings = ratio_in(ratios, race_courses[1].label, pair);
      if (integers.number() || strings.number()) {
        table.rows.push_back({row.situation, row.pick, title_of(row.measured.peer), integers, strings});
      }
    }
  }
  if (!table.rows.empty()) {
    part.paragraphs.insert(part.paragraphs.begin(), choice_sentence(table));
    part.tables = {table};
  }
  return part;
}

}  // namespace hashflood::detail
