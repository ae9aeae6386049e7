#include <gmock/gmock.h>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/sweep.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/detail/parallel.hpp>

namespace hashflood::detail {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

experiment on_table(std::string_view table, std::string_view defense = "") {
  experiment wanted{.table = &find_named(table_catalogue(), table, "table"), .sizes = {128, 256, 512, 1024}};
  if (!defense.empty()) {
    wanted.defenses = {&find_named(defense_catalogue(), defense, "defense")};
  }
  return wanted;
}

void expect_exact_collapse(const sweep_series& series) {
  for (const sweep_point& point : series.points) {
    EXPECT_EQ(point.cost, static_cast<double>(point.keys + 1) / 2) << series.label;
  }
  EXPECT_GE(series.exponent, 0.95) << series.label;
}

void expect_flat(const sweep_series& series) {
  for (const sweep_point& point : series.points) {
    const double load = static_cast<double>(point.keys) / static_cast<double>(*point.costs.buckets);
    EXPECT_LE(point.cost, 1.1 * (1 + load / 2)) << series.label << " at " << point.keys;
    EXPECT_EQ(point.trials.size(), 31);
  }
  EXPECT_LE(series.exponent, 0.1) << series.label;
}

TEST(Sweep, TextbookHashesCollapseAndEveryDefenseButLinearHolds) {
  experiment wanted = on_table("chained");
  for (const defense_entry& defense : defense_catalogue()) {
    wanted.defenses.push_back(&defense);
  }
  for (const std::string hash : {"division", "multiplication", "linear"}) {
    SCOPED_TRACE(hash);
    wanted.hash = hash_choice{hash};
    const sweep result = run_sweep(wanted);
    EXPECT_FALSE(result.floods(result.series[0]));
    expect_exact_collapse(result.series[1]);
    EXPECT_EQ(result.series[1].points.back().costs.miss.steps, 1024);
    for (std::size_t index = 0; index < wanted.defenses.size(); ++index) {
      if (!wanted.defenses[index]->negative_example) {
        expect_flat(result.series[2 + index]);
      } else if (hash != "multiplication") {
        expect_exact_collapse(result.series[2 + index]);
        EXPECT_EQ(result.series[2 + index].points.back().best(), 512.5);
      }
    }
  }
}

TEST(Sweep, EveryCatalogueHashCollapsesAndASecretCuresIt) {
  experiment wanted = on_table("chained", "siphash13");
  wanted.sizes = {64, 256};
  for (const hash_entry& hash : hash_catalogue()) {
    SCOPED_TRACE(hash.name);
    wanted.hash = hash_choice{std::string(hash.name)};
    const sweep result = run_sweep(wanted);
    expect_exact_collapse(result.series[1]);
    expect_flat(result.series[2]);
  }
}

TEST(Sweep, TheRealUnorderedMapCollapsesOnIntegersAndStrings) {
  experiment wanted = on_table("std-unordered-map", "seeded-hash");
  for (const key_kind kind : {key_kind::integer, key_kind::string}) {
    wanted.keys = kind;
    const sweep result = run_sweep(wanted);
    expect_exact_collapse(result.series[1]);
    expect_flat(result.series[2]);
  }
}

TEST(Sweep, HasAModelForEachExperimentOfTheCatalogueAndNoOther) {
  std::size_t experiments = 0;
  for (const attack_entry& attack : attack_catalogue()) {
    if (attack.has_experiment) {
      EXPECT_TRUE(attack.is_called(table_attack_for(attack.name).name)) << attack.name;
      ++experiments;
    }
  }
  EXPECT_EQ(experiments, textbook_models().size());
}

TEST(Sweep, EachTableAttackFloodsAsPredictedAndItsRemedyHolds) {
  for (const table_attack& attack : textbook_models()) {
    SCOPED_TRACE(attack.name);
    experiment wanted = on_table(attack.default_table, attack.name == "flatten" ? "" : "siphash13");
    wanted.attack = attack.name;
    wanted.sizes = {128, 1024};
    wanted.family_seeds = 7;
    const sweep result = run_sweep(wanted);
    const sweep_point& crafted = result.series[1].points.back();
    EXPECT_TRUE(result.floods(result.series[1]));
    EXPECT_NEAR(crafted.cost / crafted.theory.value_or(crafted.cost), 1, 0.1);
    EXPECT_LT(result.slowdown(result.series.back()), 2);
    EXPECT_EQ(result.floods(result.series[2]), attack.name == "deletion-markers");
  }
}

TEST(Sweep, OneProbePathCanBeFilledUnderEveryKindOfProbing) {
  for (const char* table : {"linear-probing", "quadratic-probing", "double-hashing"}) {
    experiment wanted = on_table(table);
    wanted.attack = "probe-path";
    wanted.sizes = {300};
    for (const std::string hash : {"multiplication", "murmur3-32"}) {
      wanted.hash = hash_choice{hash};
      const trial_costs costs = run_sweep(wanted).series[1].points[0].costs;
      EXPECT_EQ(costs.miss.steps, 301) << table;
      EXPECT_EQ(costs.hit.steps, 1) << "the hashes are distinct";
    }
  }
}

TEST(Sweep, TablesWithoutAFixedHashHold) {
  for (const auto& [table, most] :
       {std::pair{"direct", 1}, {"perfect", 2}, {"skip-list", 30}, {"guarded-map", 2}}) {
    const sweep result = run_sweep(on_table(table));
    EXPECT_LE(result.series[1].points.back().cost, most) << table;
    EXPECT_FALSE(result.floods(result.series[1])) << table;
  }
}

TEST(Sweep, CountsDependOnTheSeedAndNotOnTheThreads) {
  experiment wanted = on_table("linear-probing", "tabulation");
  const auto worst_defended = [&] { return run_sweep(wanted).series[2].points.back().worst(); };
  const double on_all_cores = worst_defended();
  parallel_for(1, [&](std::size_t) { EXPECT_EQ(worst_defended(), on_all_cores); });
  wanted.seed = experiment_seed{2};
  EXPECT_NE(worst_defended(), on_all_cores);
}

TEST(Sweep, RefusesPartsThatDoNotFit) {
  const auto refuses = [](const experiment& wanted, const char* cause) {
    EXPECT_THAT([&] { run_sweep(wanted); }, ThrowsMessage<input_error>(HasSubstr(cause)));
  };
  experiment wanted = on_table("linear-probing", "carter-wegman");
  wanted.hash = hash_choice{"division", {.buckets = 1000}};
  refuses(wanted, "would be full");
  wanted.hash = hash_choice{"djb33"};
  refuses(wanted, "valid names: dot-product");
  wanted.attack = "flatten";
  refuses(wanted, "--table skip-list");
  refuses(on_table("perfect", "carter-wegman"), "no fixed hash");
  wanted = on_table("chained");
  wanted.rules.key_bits = 16;
  refuses(wanted, "only");
}

}  // namespace
}  // namespace hashflood::detail
