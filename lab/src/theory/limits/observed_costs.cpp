#include <array>

#include <hashflood/defenses.hpp>
#include <hashflood/detail/adaptive/cost_observer.hpp>
#include <hashflood/detail/parallel.hpp>
#include <hashflood/detail/statistics.hpp>
#include <hashflood/detail/tables/chained_table.hpp>
#include <hashflood/detail/theory/comparisons.hpp>
#include <hashflood/families.hpp>

#include "theory/claim_checks.hpp"
#include "theory/settings.hpp"

namespace hashflood::detail::claim {
namespace {

/// A drop-in hasher with the interface of a family.
template <class Hasher>
struct reduced_hasher {
  Hasher hash;
  std::uint64_t buckets;

  static reduced_hasher drawn_from(replay_source& source, std::uint64_t buckets) {
    return {Hasher::drawn_from(source), buckets};
  }
  std::uint64_t operator()(std::uint64_t key) const { return hash(key) % buckets; }
};

struct observer_goal {
  std::uint64_t keys;
  std::uint64_t operations;
};

/// Against a table that is half full of other people's keys.
template <class Family>
observed_flood observe(std::uint64_t buckets, observer_goal goal, experiment_seed seed) {
  replay_source hidden(seed.derive(0));
  const auto draw = [&](std::uint64_t size) { return Family::drawn_from(hidden, size); };
  chained_table<std::uint64_t, decltype(draw)> table(draw, {.buckets = buckets});
  while (table.size() < buckets / 2) {
    table.insert(hidden.next());
  }
  const auto victim = [&](table_operation operation, std::uint64_t key) {
    table.reset_counts();
    if (operation == table_operation::find) {
      table.find(key);
    } else if (operation == table_operation::insert) {
      table.insert(key);
    } else {
      table.erase(key);
    }
    const work_counts& work = table.counts();
    return work.insert.steps + work.hit.steps + work.miss.steps + work.erase.steps;
  };
  return cost_observer(victim, seed.derive(1)).flood(goal.keys, goal.operations);
}

struct observed_defense {
  std::string_view name;
  observed_flood (*attack)(std::uint64_t, observer_goal, experiment_seed);
  bool linear;
};

constexpr std::array<observed_defense, 6> observed_defenses{{
    {"carter-wegman", observe<carter_wegman>, true},
    {"dot-product", observe<dot_product>, true},
    {"multiply-shift", observe<multiply_shift>, true},
    {"multiply-add-shift", observe<multiply_add_shift>, true},
    {"seeded-hash", observe<reduced_hasher<seeded_hash<std::uint64_t>>>, false},
    {"siphash13", observe<reduced_hasher<sip_hash<std::uint64_t>>>, false},
}};

}  // namespace

section observed_costs(const claim_settings& given) {
  constexpr std::size_t seeds = 31;
  const std::uint64_t buckets = setting_within("--buckets", given.buckets, 1'024, 1'024, 65'536);
  const observer_goal goal{500, 30 * buckets};
  data_table table{"floods",
                   fmt::format("Medians of {} seeds", seeds),
                   {{"defense", "Defense", column_role::key},
                    {"keys", "Keys in one chain"},
                    {"guessed", "Of those, guessed"},
                    {"operations", "Operations"},
                    {"operations_a_key", "Operations per key"}}};
  comparisons results;
  for (const observed_defense& defense : observed_defenses) {
    const auto attack = given.broken && !defense.linear ? observe<multiply_add_shift> : defense.attack;
    const std::uint64_t size = defense_called(defense.name).fit_buckets(buckets);
    std::vector<double> keys(seeds);
    std::vector<double> guessed(seeds);
    std::vector<double> operations(seeds);
    parallel_for(seeds, [&](std::size_t trial) {
      const observed_flood flood = attack(size, goal, given.seed.derive(trial));
      keys[trial] = static_cast<double>(flood.keys.size());
      guessed[trial] = static_cast<double>(flood.guessed);
      operations[trial] = static_cast<double>(flood.operations);
    });
    const auto whole_median = [](const std::vector<double>& counts) {
      return static_cast<std::uint64_t>(median(counts));
    };
    table.rows.push_back({defense.name, whole_median(keys), whole_median(guessed), whole_median(operations),
                          median(operations) / median(keys)});
    // Guessing finds one key in m operations, so about 30 within the budget.
    results.exact(fmt::format("{}, keys in one chain", defense.name), median(keys),
                  defense.linear ? relation::equals : relation::at_most,
                  defense.linear ? static_cast<double>(goal.keys) : 45);
  }
  return {.id = "",
          .title = "",
          .paragraphs =
              {"Adversary: never sees the seed, but can insert, find and erase, and sees what each costs.",
               fmt::format("Guessing finds a collision in about m = {} operations. Under a linear family, if "
                           "x, y and z collide then x + y - z probably does too, so the first few collisions "
                           "give all the rest. The adversary stops at {} keys or {} operations. The mixer of "
                           "seeded-hash stops this attack, but nothing is proved against others: where costs "
                           "can be watched, use sip_hash.",
                           with_commas(buckets), goal.keys, with_commas(goal.operations))},
          .tables = {std::move(table)},
          .charts = {{.kind = chart_kind::bars,
                      .title = "Keys that the observer gets into one chain",
                      .table = "floods",
                      .x = "defense",
                      .y = "keys"}},
          .findings = results.findings(
              "Observed costs flood the linear families, and are no better than guessing against SipHash")};
}

}  // namespace hashflood::detail::claim
