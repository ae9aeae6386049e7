#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/ordinary_keys.hpp>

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
                   fmt::format("Keys visited to find one of {} keys", with_commas(story_keys)),
                   {{"hash", "Hash", column_role::key},
                    {"ordinary", "Ordinary keys", column_role::count},
                    {"crafted", "Crafted keys", column_role::count},
                    {"defended", "Crafted, defended", column_role::count},
                    {"defense", "Defense"}}};
  for (std::size_t index = 0; index < sweeps.size(); ++index) {
    const std::vector<sweep_series>& series = sweeps[index].result.series;
    table.rows.push_back({sweeps[index].name, series[0].points.back().cost, series[1].points.back().cost,
                          series[2].points.back().cost, story_cases.at(index).defense});
  }
  return table;
}

data_table bucket_picture(experiment_seed seed) {
  constexpr std::uint64_t size = 40;
  const hash_choice division{"division"};
  const key_list crafted =
      craft_keys(*division.with_buckets(size), {.count = size, .bucket = 7, .seed = seed}).keys;
  const table_hashing fixed{&division};
  const table_hashing defended{nullptr, &find_named(defense_catalogue(), "seeded-hash", "defense"), seed};
  data_table table{.id = "buckets",
                   .title = fmt::format("Where {0} keys fall in {0} buckets", size),
                   .columns = {{"case", "Case"}, {"bucket", "Bucket"}, {"keys", "Keys in the bucket"}},
                   .bulky = true};
  const auto add = [&](std::string_view name, const std::vector<std::uint64_t>& homes) {
    for (std::uint64_t bucket = 0; bucket < size; ++bucket) {
      table.rows.push_back({name, bucket, std::count(homes.begin(), homes.end(), bucket)});
    }
  };
  add("Ordinary keys, k mod m", fixed.homes(ordinary_integers(size, 64, seed), size, 0));
  add("Crafted keys, k mod m", fixed.homes(crafted, size, 0));
  add("Crafted keys, seeded hash", defended.homes(crafted, size, 0));
  return table;
}

section random_multiplier(experiment_seed seed) {
  experiment wanted = demo_experiment("chained", "linear", seed);
  wanted.defenses.push_back(&find_named(defense_catalogue(), "carter-wegman", "defense"));
  wanted.hash = hash_choice{"linear"};
  wanted.sizes = {2048};
  const sweep result = run_sweep(wanted);
  data_table table{"costs",
                   fmt::format("Finding one of {} keys", with_commas(wanted.sizes[0])),
                   {{"case", "Case", column_role::key},
                    {"cost", "Keys visited a lookup", column_role::count},
                    {"luckiest", "Luckiest draw"},
                    {"unluckiest", "Unluckiest draw"}}};
  const std::array<std::string, 4> names{
      "Ordinary keys, fixed a", "Crafted keys, fixed a",
      fmt::format("Crafted keys, secret a (median of {} draws)", wanted.family_seeds),
      fmt::format("Crafted keys, Carter–Wegman (median of {} draws)", wanted.family_seeds)};
  for (std::size_t index = 0; index < names.size(); ++index) {
    const sweep_point& point = result.series.at(index).points.back();
    table.rows.push_back({names[index], point.cost, point.best(), point.worst()});
  }
  return {.id = "random-multiplier",
          .title = "A random multiplier is not enough",
          .paragraphs =
              {"Keeping a secret in a·k mod m looks like a defense. It is none: k and k + m collide whatever "
               "a is, so the same crafted keys work against every draw. The hash must come from a universal "
               "family, in which each pair of keys collides under few members. Carter–Wegman, "
               "((a·k + b) mod p) mod m, is one."},
          .tables = {table},
          .charts = {{.kind = chart_kind::bars,
                      .title = table.title,
                      .table = table.id,
                      .x = "case",
                      .y = "cost",
                      .low = "luckiest",
                      .high = "unluckiest",
                      .log_y = true}}};
}

}  // namespace

std::vector<section> opening_story(experiment_seed seed) {
  std::vector<named_sweep> sweeps;
  sweeps.reserve(story_cases.size());
  for (const story_case& told : story_cases) {
    sweeps.push_back(run_story_case(told, seed));
  }
  const data_table buckets = bucket_picture(seed);
  const data_table costs = cost_table(sweeps, "Keys visited a lookup");
  data_table exponents = growth_table(sweeps);
  exponents.bulky = true;
  const section story{
      .id = "story",
      .title = "The attack and the cure",
      .paragraphs =
          {"A hash table is fast because its hash spreads keys over buckets. Whoever knows the hash can "
           "craft "
           "keys that all share one bucket, and then every lookup walks through them. The cure is to draw "
           "the hash at random, in secret, for each table."},
      .tables = {buckets, story_summary(sweeps)},
      .charts = {{.kind = chart_kind::buckets,
                  .title = buckets.title,
                  .table = buckets.id,
                  .x = "bucket",
                  .y = "keys",
                  .panel = "case"}}};
  const section growth{
      .id = "growth",
      .title = "From Θ(1) to Θ(n), and back",
      .paragraphs =
          {fmt::format(
               "Theory says that a lookup among n crafted keys visits (n+1)/2 of them, and among "
               "ordinary or defended keys about 1 + α/2, where α is keys per bucket. A defended "
               "point is the median of {} seeds; its whisker runs from the luckiest to the unluckiest.",
               default_family_seeds),
           "Carter–Wegman usually spreads evenly spaced keys better than chance would, and now and then much "
           "worse. That is why its median lies below the theory, which is about the mean."},
      .tables = {costs, exponents},
      .charts = {cost_chart(costs, "The cost of a lookup as the table grows")}};
  return {story, growth, random_multiplier(seed)};
}

}  // namespace hashflood::detail
