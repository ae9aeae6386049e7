#include <array>
#include <numeric>

#include <hashflood/detail/parallel.hpp>
#include <hashflood/detail/statistics.hpp>
#include <hashflood/detail/tables/expected_cost.hpp>
#include <hashflood/detail/theory/bucket_costs.hpp>
#include <hashflood/detail/theory/comparisons.hpp>

#include "theory/claim_checks.hpp"
#include "theory/settings.hpp"

namespace hashflood::detail::claim {
namespace {

constexpr std::uint64_t consecutive_keys = 1 << 14;

struct tail_table {
  std::string_view name;
  std::uint64_t buckets;
  double (*hit_cost)(std::span<const std::uint64_t>, std::uint64_t);
  lookup_cost (*ideal)(double, double);
};

constexpr std::array<tail_table, 2> tail_tables{{
    {"chaining", consecutive_keys, chained_hit_cost, ideal_chaining},
    {"linear probing", 2 * consecutive_keys, linear_probing_hit_cost, ideal_linear_probing},
}};

struct tail_defense {
  std::string_view name;
  bool linear;
};

constexpr std::array<tail_defense, 5> tail_defenses{{{"carter-wegman", true},
                                                     {"multiply-shift", true},
                                                     {"multiply-add-shift", true},
                                                     {"seeded-hash", false},
                                                     {"siphash13", false}}};

std::vector<double> costs_by_seed(const defense_entry& defense, const tail_table& table, std::size_t seeds,
                                  experiment_seed seed) {
  integer_keys consecutive(consecutive_keys);
  std::iota(consecutive.begin(), consecutive.end(), 0);
  const key_list keys = std::move(consecutive);
  std::vector<double> costs(seeds);
  parallel_for(seeds, [&](std::size_t trial) {
    costs[trial] = table.hit_cost(defense.buckets_of(keys, table.buckets, seed.derive(trial)), table.buckets);
  });
  return costs;
}

double worst_median_of_31(const std::vector<double>& costs) {
  double worst = 0;
  for (auto group = costs.begin(); costs.end() - group >= 31; group += 31) {
    worst = std::max(worst, median({group, group + 31}));
  }
  return worst;
}

}  // namespace

section heavy_tails(const claim_settings& given) {
  const std::size_t seeds = setting_within("--seeds", given.seeds, 620, 500, 100'000);
  const column table_column{"table", "Table", column_role::key};
  const column defense_column{"defense", "Defense", column_role::key};
  data_table summary{"tails",
                     fmt::format("Steps per hit, over {} seeds:", with_commas(seeds)),
                     {table_column,
                      defense_column,
                      {"median", "Median", column_role::count},
                      {"p99", "99th percentile"},
                      {"maximum", "Maximum"},
                      {"median_of_31", "Worst median of 31"}}};
  data_table curves{
      "quantiles",
      "Quantiles over the seeds",
      {table_column, defense_column, {"rarity", "One seed in", column_role::key}, {"hit", "Steps per hit"}},
      {},
      true};
  comparisons results;
  for (const tail_table& table : tail_tables) {
    const double ideal = table.ideal(consecutive_keys, static_cast<double>(table.buckets)).hit;
    for (const auto& [name, linear] : tail_defenses) {
      const std::vector<double> costs = costs_by_seed(
          defense_called(given.broken && !linear ? "multiply-add-shift" : name), table, seeds, given.seed);
      summary.rows.push_back({table.name, name, median(costs), quantile(costs, 0.99), quantile(costs, 1),
                              worst_median_of_31(costs)});
      for (std::size_t rarity = 2; rarity <= seeds; rarity *= 2) {
        curves.rows.push_back(
            {table.name, name, rarity, quantile(costs, 1 - 1 / static_cast<double>(rarity))});
      }
      const std::string label = fmt::format("{}, {}: ", table.name, name);
      results.exact(label + "median", median(costs), relation::at_most, 1.03 * ideal);
      results.exact(label + "99th percentile", quantile(costs, 0.99),
                    linear ? relation::above : relation::at_most, 1.1 * ideal);
    }
  }
  return {.id = "",
          .title = "",
          .paragraphs = {"Adversary: none. The keys are 0 to 16,383, and the seed is unlucky.",
                         "A universal family is good on average over its seeds, but one seed can be very "
                         "bad. In both tables here, an ideal hash costs 1.50 steps per hit. A linear family "
                         "does better than that under most seeds, and far worse under a few. So judge a "
                         "family by the median over many seeds. seeded-hash is multiply-add-shift followed "
                         "by a fixed mixer. That the mixer removes the bad seeds is measured, not proved."},
          .tables = {std::move(summary), std::move(curves)},
          .charts = {{.title = "How bad an unlucky seed is",
                      .table = "quantiles",
                      .x = "rarity",
                      .y = "hit",
                      .series = "defense",
                      .panel = "table",
                      .log_x = true,
                      .log_y = true}},
          .findings = results.findings(
              "The linear families have a sound median and a heavy tail; the others have no such tail")};
}

}  // namespace hashflood::detail::claim
