#include "demo/chapters.hpp"

#include <fmt/format.h>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/catalogue.hpp>

namespace hashflood::detail {
namespace {

std::string_view verdict_of(const sweep& result, const sweep_series& series) {
  return result.floods(series) ? "floods" : "holds";
}

/// One row per sweep, at its largest size.
data_table outcome_table(const std::vector<named_sweep>& sweeps, std::string title, std::string subject) {
  data_table table{"outcomes",
                   std::move(title),
                   {{"case", std::move(subject), column_role::key},

                    {"ordinary", "Ordinary"},
                    {"crafted", "Crafted"},
                    {"defended", "Defended"},
                    {"verdict", "Without a defense"},
                    {"method", "Keys found by"}}};
  for (const auto& [name, result] : sweeps) {
    const sweep_point& ordinary = result.series[0].points.back();
    const sweep_point& crafted = result.series[1].points.back();
    table.rows.push_back({name, ordinary.cost, crafted.cost,
                          result.series.size() > 2 ? cell(result.series[2].points.back().cost) : cell(),

                          verdict_of(result, result.series[1]), result.method});
  }
  return table;
}

}  // namespace

experiment demo_experiment(std::string_view table, std::string_view defense, experiment_seed seed) {
  experiment wanted{.table = &find_named(table_catalogue(), table, "table"), .seed = seed};
  if (!defense.empty()) {
    wanted.defenses = {&find_named(defense_catalogue(), defense, "defense")};
  }
  return wanted;
}

section real_hashes_chapter(experiment_seed seed) {
  std::vector<named_sweep> sweeps;
  experiment wanted = demo_experiment("chained", "siphash13", seed);
  wanted.sizes = {256, 512, 1024};
  for (const std::string hash :
       {"java-string", "djb33", "fnv1a-32", "crc32", "murmur3-32", "xxh32", "sha256", "siphash13"}) {
    wanted.hash = hash_choice{hash};
    sweeps.push_back({hash == "siphash13" ? hash + ", key known" : hash, run_sweep(wanted)});
  }
  return {
      .id = "real-hashes",
      .title = "The string hashes of real programs",
      .paragraphs = {"For most of these hashes, algebra gives colliding keys directly. SHA-256, and SipHash "
                     "with a known key, have no such weakness, so there the keys are found by trying. "
                     "“Defended” is the same crafted keys under SipHash-1-3 with a secret key."},
      .tables = {outcome_table(
          sweeps, fmt::format("Keys compared to find one of {} strings", with_commas(wanted.sizes.back())),
          "Hash")}};
}

section containers_chapter(std::span<const table_entry> tables, experiment_seed seed) {
  section part{
      .id = "containers",
      .title = "Real containers",
      .paragraphs = {
          "Each container gets keys crafted against its own default hash, and then the same keys with "
          "hashflood::seeded_hash as its hasher. Abseil and guarded_map seed their hashes, so they "
          "get the keys that flood std::unordered_map. They hold against these keys, which says nothing "
          "about other keys.",
          "A step is a chain node for std::unordered_map, a group of slots for guarded_map, and a "
          "comparison of keys for the others."}};
  std::vector<named_sweep> sweeps;
  experiment wanted = demo_experiment("chained", "seeded-hash", seed);
  wanted.sizes = {1024, 4096};
  for (const table_entry& table : tables) {
    if (table.design == table_design::container && table.measure == nullptr) {
      part.findings.push_back(
          {std::string(table.name), finding_status::skipped, "Its library is not installed."});
    } else if (table.design == table_design::container) {
      experiment on_table = wanted;
      on_table.table = &table;
      on_table.defenses.resize(table.takes_defense ? 1 : 0);
      for (const key_kind kind : {key_kind::integer, key_kind::string}) {
        on_table.keys = kind;
        sweeps.push_back(
            {fmt::format("{}, {}", table.name, kind == key_kind::integer ? "integers" : "strings"),
             run_sweep(on_table)});
      }
    }
  }
  part.tables = {outcome_table(
      sweeps, fmt::format("Steps to find one of {} keys", with_commas(wanted.sizes.back())), "Container")};
  data_table& outcomes = part.tables.front();
  outcomes.columns.push_back({"time_ratio", "Time, crafted ÷ ordinary"});
  for (std::size_t row = 0; row < sweeps.size(); ++row) {
    const auto time_of = [&](std::size_t series) {
      return *sweeps[row].result.series[series].points.back().costs.hit.nanoseconds;
    };
    outcomes.rows[row].emplace_back(time_of(1) / time_of(0));
  }
  return part;
}

section table_attacks_chapter(experiment_seed seed) {
  std::vector<named_sweep> sweeps;
  data_table attacks{
      "attacks",
      "The attacks",
      {{"attack", "Attack"}, {"table", "Table"}, {"how", "How it works"}, {"judged", "Cost shown"}}};
  for (const table_attack& attack : textbook_models().subspan(1)) {
    experiment wanted = demo_experiment(attack.default_table, "seeded-hash", seed);
    wanted.defenses.resize(wanted.table->takes_defense ? 1 : 0);
    wanted.attack = attack.name;
    wanted.sizes = {128, 256, 512, 1024};
    sweeps.push_back({wanted.attack, run_sweep(wanted)});
    attacks.rows.push_back({attack.name, attack.default_table,
                            find_attack(attack_catalogue(), attack.name).summary, name_of(attack.judged)});
  }
  const data_table costs = cost_table(sweeps, "Steps per operation");
  data_table growth = growth_table(sweeps);
  growth.bulky = true;
  return {.id = "table-attacks",
          .title = "Attacks on the table, not only the hash",
          .paragraphs =
              {"Open addressing and skip lists have weak points of their own. Each attack is shown against a "
               "hash that is seeded for each table, and against the change to the table that stops it, where "
               "there is one. No hash helps against deletion markers: the table has to clear them."},
          .tables = {attacks, costs, growth},
          .charts = {cost_chart(sweeps, "Each attack and its remedy")}};
}

section grid_chapter(experiment_seed seed) {
  constexpr std::uint64_t keys = 256;
  data_table grid{.id = "grid",
                  .title = fmt::format("Attack × defense × table, with {} keys", keys),
                  .columns = {{"table", "Table", column_role::key},
                              {"attack", "Attack", column_role::key},
                              {"defense", "Defense", column_role::key},
                              {"slowdown", "Slowdown: crafted cost ÷ ordinary cost"},
                              {"cost", "Steps", column_role::count}},
                  .bulky = true};
  experiment wanted{.sizes = {keys}, .seed = seed};
  for (const defense_entry& defense : defense_catalogue()) {
    wanted.defenses.push_back(&defense);
  }
  for (const table_entry& table : table_catalogue()) {
    for (const table_attack& attack : textbook_models()) {
      if (table.design != table_design::textbook || !attack.fits(table)) {
        continue;
      }
      wanted.table = &table;
      wanted.attack = attack.name;
      wanted.hash = hash_choice{std::string(attack.default_hash)};
      const sweep result = run_sweep(wanted);
      for (std::size_t index = 0; index <= wanted.defenses.size(); ++index) {
        const sweep_series& series = result.series[index + 1];
        grid.rows.push_back({table.name, attack.name, index == 0 ? "none" : wanted.defenses[index - 1]->name,
                             result.slowdown(series), series.points.back().cost});
      }
    }
  }
  return {
      .id = "grid",
      .title = "Every attack, against every defense, on every table",
      .paragraphs =
          {"A figure near 1 means that the attack achieved nothing. Shading starts at 3, and darkens at 10 "
           "and at 100. The last row, linear, is a·k mod m with a random a: the negative example."},
      .tables = {grid},
      .charts = {{.kind = chart_kind::grid,
                  .title = grid.title,
                  .table = grid.id,
                  .x = "defense",
                  .y = "slowdown",
                  .series = "attack",
                  .panel = "table",
                  .log_y = true}}};
}

section unhashed_tables_chapter(experiment_seed seed) {
  constexpr std::uint64_t keys = 4096;
  data_table costs{"costs",
                   fmt::format("Steps to find one of {} keys", with_commas(keys)),
                   {{"table", "Table", column_role::key},
                    {"steps", "Steps are"},
                    {"ordinary", "Ordinary", column_role::count},
                    {"crafted", "Crafted", column_role::count},
                    {"slots", "Slots"}}};
  for (const table_entry& table : table_catalogue()) {
    if (table.design == table_design::unhashed) {
      const sweep result = run_sweep({.table = &table, .sizes = {keys}, .seed = seed});
      const sweep_point& crafted = result.series[1].points.back();
      costs.rows.push_back({table.name, table.steps, result.series[0].points.back().cost, crafted.cost,
                            crafted.costs.buckets});
    }
  }
  return {
      .id = "unhashed-tables",
      .title = "Tables with no fixed hash to attack",
      .paragraphs =
          {"Direct addressing pays with a slot for every possible key. Perfect hashing needs all the keys "
           "beforehand. A skip list takes logarithmic time. The crafted keys are those that flood k mod m."},
      .tables = {costs}};
}

}  // namespace hashflood::detail
