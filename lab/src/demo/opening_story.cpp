#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

#include "demo/chapters.hpp"

namespace hashflood::detail {
namespace {

constexpr std::uint64_t story_keys = 16'384;

struct story_case {
  std::string_view name;
  std::string_view hash;  ///< Empty: std::unordered_map.
  std::string_view defense;
};

constexpr std::array<story_case, 4> story_cases{{{"division, k mod m", "division", "carter-wegman"},
                                                 {"multiplication", "multiplication", "carter-wegman"},
                                                 {"linear, a·k mod m", "linear", "carter-wegman"},
                                                 {"std::unordered_map", "", "seeded-hash"}}};

named_sweep run_story_case(const story_case& told, experiment_seed seed) {
  experiment wanted =
      demo_experiment(told.hash.empty() ? "std-unordered-map" : "chained", told.defense, seed);
  if (!told.hash.empty()) {
    wanted.hash = hash_choice{std::string(told.hash)};
  }
  for (std::uint64_t keys = 256; keys <= story_keys; keys *= 2) {
    wanted.sizes.push_back(keys);
  }
  return {std::string(told.name), run_sweep(wanted)};
}

data_table story_summary(const std::vector<named_sweep>& sweeps) {
  data_table table{"summary",
                   fmt::format("Keys compared to find one of {} keys", with_commas(story_keys)),
                   {{"hash", "Hash", column_role::key},
                    {"ordinary", "Ordinary keys", column_role::count},
                    {"crafted", "Crafted keys", column_role::count},
                    {"defended", "Crafted, defended", column_role::count},
                    {"defense", "Defense"}}};
  table.bulky = true;
  for (std::size_t index = 0; index < sweeps.size(); ++index) {
    const std::vector<sweep_series>& series = sweeps[index].result.series;
    table.rows.push_back({sweeps[index].name, series[0].points.back().cost, series[1].points.back().cost,
                          series[2].points.back().cost, story_cases.at(index).defense});
  }
  return table;
}

struct story_bar {
  std::string name;
  key_role role;
  double value;
};

/// A section whose one picture is a few bars, on a linear scale, so that their lengths can be compared.
section with_bars(section part, const std::string& title, const column& value,
                  const std::vector<story_bar>& bars) {
  data_table table{"costs", title, {{"case", "Case", column_role::key}, value}};
  chart picture{.kind = chart_kind::bars, .title = title, .table = table.id, .x = "case", .y = value.id};
  for (const story_bar& bar : bars) {
    table.rows.push_back({bar.name, bar.value});
    picture.roles[bar.name] = bar.role;
  }
  part.tables = {std::move(table)};
  part.charts = {std::move(picture)};
  return part;
}

column lookup_cost_column() { return {"cost", "Keys compared per lookup", column_role::count}; }

double final_cost(const sweep& result, std::size_t series) {
  return result.series.at(series).points.back().cost;
}

section curves(section part, const std::vector<named_sweep>& sweeps) {
  part.tables = {cost_table(sweeps, lookup_cost_column().label)};
  part.charts = {cost_chart(sweeps, "The cost of a lookup as the table grows")};
  return part;
}

section real_time(const sweep& container) {
  const auto milliseconds = [&](std::size_t series) {
    const trial_costs& costs = container.series.at(series).points.back().costs;
    return (*costs.insert.nanoseconds + *costs.hit.nanoseconds) * story_keys / 1e6;
  };
  return with_bars(
      {.id = "real-time",
       .title = "What it costs in real time",
       .paragraphs =
           {fmt::format(
                "This is the real std::unordered_map, on the machine that made this page. It stores {} "
                "integers, and then finds each one. Crafted keys made that {} times slower. These keys are "
                "only {} KiB of input.",
                with_commas(story_keys),
                with_commas(static_cast<std::uint64_t>(std::round(milliseconds(1) / milliseconds(0)))),
                story_keys * sizeof(std::uint64_t) / 1024),
            "Twice as many crafted keys take four times as long, so one request can keep a processor busy."}},
      "Time to store and find all keys", {"ms", "Milliseconds of CPU time"},
      {{"Ordinary keys", key_role::ordinary, milliseconds(0)},
       {"Crafted keys", key_role::crafted, milliseconds(1)},
       {"Crafted keys, seeded_hash", key_role::defended, milliseconds(2)}});
}

section strong_hash(experiment_seed seed) {
  experiment wanted = demo_experiment("chained", "siphash13", seed);
  wanted.hash = hash_choice{"sha256"};
  wanted.sizes = {1024};
  const sweep result = run_sweep(wanted);
  return with_bars(
      {.id = "strong-hash",
       .title = "A strong hash is not enough",
       .paragraphs =
           {fmt::format(
                "Nobody can find two keys with the same SHA-256 value. But an attacker needs only keys with "
                "the same bucket. With {0} buckets, about one random key in {0} lands in the right one. The "
                "attacker tries keys on their own machine, and sends only the ones that land there.",
                with_commas(result.series[1].points.back().costs.buckets.value())),
            "This works against every hash that the attacker can compute. Only a secret stops it."}},
      fmt::format("Finding one of {} strings", with_commas(wanted.sizes[0])), lookup_cost_column(),
      {{"Ordinary keys, SHA-256", key_role::ordinary, final_cost(result, 0)},
       {"Crafted keys, SHA-256", key_role::crafted, final_cost(result, 1)},
       {"Crafted keys, SipHash with a secret", key_role::defended, final_cost(result, 2)}});
}

section random_multiplier(experiment_seed seed) {
  experiment wanted = demo_experiment("chained", "linear", seed);
  wanted.defenses.push_back(&find_named(defense_catalogue(), "carter-wegman", "defense"));
  wanted.hash = hash_choice{"linear"};
  wanted.sizes = {2048};
  const sweep result = run_sweep(wanted);
  section part = with_bars(
      {.id = "random-multiplier",
       .title = "A random multiplier is not enough",
       .paragraphs =
           {"Not every secret helps. Take the hash a·k mod m, with a secret multiplier a. The keys k and k + "
            "m still collide, whatever a is. So the same crafted keys work against every secret.",
            fmt::format("The hash must come from a universal family: a set of functions in which any two "
                        "keys collide under only about one function in m. Carter–Wegman, ((a·k + b) mod p) "
                        "mod m, is such a family. Each bar with a secret is the median of {} draws.",
                        wanted.family_seeds)}},
      fmt::format("Finding one of {} keys", with_commas(wanted.sizes[0])), lookup_cost_column(),
      {{"Ordinary keys, fixed a", key_role::ordinary, final_cost(result, 0)},
       {"Crafted keys, fixed a", key_role::crafted, final_cost(result, 1)},
       {"Crafted keys, secret a", key_role::crafted, final_cost(result, 2)},
       {"Crafted keys, secret Carter–Wegman", key_role::defended, final_cost(result, 3)}});
  data_table& costs = part.tables.front();
  costs.columns.insert(costs.columns.end(),
                       {{"luckiest", "Luckiest draw"}, {"unluckiest", "Unluckiest draw"}});
  for (std::size_t row = 0; row < costs.rows.size(); ++row) {
    const sweep_point& point = result.series.at(row).points.back();
    costs.rows[row].insert(costs.rows[row].end(), {point.best(), point.worst()});
  }
  return part;
}

section what_to_do() {
  return {.id = "advice",
          .title = "What to do",
          .paragraphs = {"If other people choose the keys of a table, give that table a secret hash. In C++, "
                         "include <hashflood/defenses.hpp> and use one of these two lines."},
          .code = {{"Keep your map, and change its hash:",
                    "std::unordered_map<Key, Value, hashflood::seeded_hash<Key>> table;"},
                   {"Or use a map that stays fast even if its secret leaks:",
                    "hashflood::guarded_map<Key, Value> table;"},
                   {"Then test it, in any language:", "hashflood check --keys string -- ./your-program"}}};
}

}  // namespace

std::vector<section> opening_story(experiment_seed seed) {
  std::vector<named_sweep> sweeps;
  sweeps.reserve(story_cases.size());
  for (const story_case& told : story_cases) {
    sweeps.push_back(run_story_case(told, seed));
  }
  section story = key_picture(seed);
  story.tables.push_back(story_summary(sweeps));
  const section growth =
      curves({.id = "growth",
              .title = "From Θ(1) to Θ(n), and back",
              .paragraphs = {"With ordinary keys, a lookup costs the same at any size, which is written "
                             "Θ(1). With n crafted keys it compares (n+1)/2 of them on average, which is "
                             "Θ(n): the table has become a list. A secret hash makes the cost flat again."}},
             {sweeps.front(), sweeps.back()});
  section others = curves(
      {.id = "textbook-hashes",
       .title = "The other textbook hashes flood too",
       .paragraphs =
           {fmt::format("For ordinary or defended keys, the theory gives about 1 + α/2 comparisons, where α "
                        "is the number of keys per bucket. Each defended point is the median of {} seeds.",
                        default_family_seeds),
            "Carter–Wegman usually spreads evenly spaced keys better than chance, and sometimes much worse. "
            "The theory is about the mean, so the median lies below it."}},
      {sweeps[1], sweeps[2]});
  others.tables.push_back(growth_table(sweeps));
  others.tables.back().bulky = others.folded = true;
  return {story,        growth, real_time(sweeps.back().result), strong_hash(seed), random_multiplier(seed),
          what_to_do(), others};
}

}  // namespace hashflood::detail
