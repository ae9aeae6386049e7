#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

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
    {{"seeded_hash", "siphash13"}, {"xxh3", "siphash13"}, {"wyhash", "siphash13"}}};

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
    table.rows.push_back({course.label, fmt::format("{} ÷ {}", pair.defense, pair.peer), *ratio,
                          *ratio / factor, *ratio * factor, worst, geometric_mean(worst_times),
                          geometric_mean(memory), times.size()});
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
     {"Replacing std::unordered_map", "guarded_map", {"guarded_map", "std"}},
     {"Keeping std::unordered_map", "seeded_hash", {"std+seeded_hash", "std"}},
     {"Keeping a flat map", "seeded_hash", {"boost+seeded_hash", "boost"}},
     {"Keeping a map that is watched", "sip_hash", {"boost+sip_hash", "boost"}}}};

}  // namespace

section defense_cost_answer(const suite_cells& cells) {
  section part{
      .id = "defense-cost",
      .title = "What does each defense cost on ordinary keys?",
      .paragraphs = {"Each ratio is time against a peer in the same run, so below 1 is faster. For maps it "
                     "is the geometric mean over every work and size that both ran. The maps have their "
                     "default hashes unless another is named. boost_unordered is the newest "
                     "boost::unordered_flat_map, and boost is the one that the system has installed."}};
  data_table ratios{"ratios",
                    "Time as a ratio to a peer",
                    {{"work", "Work"},
                     {"race", "Subject ÷ peer"},
                     {"ratio", "Time ratio"},
                     {"low", "Less the spread"},
                     {"high", "Plus the spread"},
                     {"worst", "Worst part"},
                     {"worst_ratio", "Its ratio"},
                     {"memory_ratio", "Memory ratio"},
                     {"cells", "Cells"}}};
  for (const race_course& course : race_courses) {
    for (const race& pair : course.races) {
      add_race(ratios, cells, course, pair);
    }
  }
  if (!ratios.rows.empty()) {
    part.tables = {ratios};
    part.charts = {{.kind = chart_kind::bars,
                    .title = ratios.title,
                    .table = ratios.id,
                    .x = "race",
                    .y = "ratio",
                    .panel = "work",
                    .low = "low",
                    .high = "high"}};
  }
  return part;
}

section choice_answer(const section& costs) {
  section part{
      .id = "choice",
      .title = "Which should I pick?",
      .paragraphs = {"guarded_map bounds every lookup, even when its seed leaks. seeded_hash changes one "
                     "template argument of the map you have, and holds while the adversary cannot learn "
                     "which keys collide. Where the adversary can time your table, and you keep the "
                     "container, use sip_hash."}};
  data_table table{"advice",
                   "The choice, and its time in this run as a ratio to the unprotected peer",
                   {{"situation", "Situation"},
                    {"pick", "Pick"},
                    {"peer", "Peer"},
                    {"integers", "Integer keys"},
                    {"strings", "String keys"}}};
  for (const data_table& ratios : costs.tables) {
    for (const advice& row : advice_rows) {
      const std::string pair = fmt::format("{} ÷ {}", row.measured.defense, row.measured.peer);
      const cell integers = ratio_in(ratios, race_courses[0].label, pair);
      const cell strings = ratio_in(ratios, race_courses[1].label, pair);
      if (integers.number() || strings.number()) {
        table.rows.push_back({row.situation, row.pick, row.measured.peer, integers, strings});
      }
    }
  }
  if (!table.rows.empty()) {
    part.tables = {table};
  }
  return part;
}

}  // namespace hashflood::detail
