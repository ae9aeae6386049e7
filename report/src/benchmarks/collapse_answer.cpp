#include <map>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "benchmarks/answers.hpp"

namespace hashflood::detail {
namespace {

cell time_ratio(const benchmark_samples* samples, const benchmark_samples* peer) {
  return samples != nullptr && peer != nullptr ? cell(samples->typical() / peer->typical()) : cell();
}

data_table collapse_curves(const std::vector<suite_cell>& collapse) {
  data_table table{.id = "curves",
                   .title = "Time for one key: an insert and a hit",
                   .columns = {{"target", "Target"},
                               {"keys", "Keys"},
                               {"n", "Keys in the table, n"},
                               {"ns", "Nanoseconds a key"},
                               {"low", "Less the spread"},
                               {"high", "Plus the spread"}},
                   .bulky = true};
  for (const std::string_view keys : {"ordinary", "crafted", "defended"}) {
    for (const suite_cell& each : collapse) {
      if (each.subject == keys) {
        const double time = each.samples->typical();
        const double spread = each.samples->spread();
        table.rows.push_back({each.work, keys, each.size, time, time - spread, time + spread});
      }
    }
  }
  return table;
}

}  // namespace

section collapse_answer(const suite_cells& cells) {
  section part{.id = "collapse", .title = "How bad is the collapse?"};
  const std::vector<suite_cell> collapse = cells.in("collapse");
  std::map<std::string, suite_cell> largest;
  for (const suite_cell& each : collapse) {
    if (each.subject == "crafted") {
      largest.insert_or_assign(each.work, each);
    }
  }
  data_table slowdown{"slowdown",
                      "Time against ordinary keys, at the largest size",
                      {{"target", "Target"},
                       {"n", "Keys"},
                       {"ordinary_ns", "Ordinary, ns a key"},
                       {"crafted_ratio", "Crafted, times slower"},
                       {"defended_ratio", "Defended, times slower"}}};
  double worst = 0;
  for (const auto& [target, crafted] : largest) {
    if (const benchmark_samples* ordinary = cells.peer_of(crafted, "ordinary")) {
      const cell ratio = time_ratio(crafted.samples, ordinary);
      slowdown.rows.push_back({target, crafted.size, ordinary->typical(), ratio,
                               time_ratio(cells.peer_of(crafted, "defended"), ordinary)});
      if (ratio.number() > worst) {
        worst = *ratio.number();
        part.paragraphs = {
            fmt::format("At worst, {} crafted keys made {} {} times slower than ordinary keys.",
                        with_commas(crafted.size), target, ratio.display()),
            "“Defended” is the same crafted keys under a randomly seeded hash."};
      }
    }
  }
  if (!slowdown.rows.empty()) {
    part.tables = {slowdown, collapse_curves(collapse)};
    part.charts = {{.title = "Time for one key: an insert and a hit",
                    .table = "curves",
                    .x = "n",
                    .y = "ns",
                    .series = "keys",
                    .panel = "target",
                    .low = "low",
                    .high = "high",
                    .log_x = true,
                    .log_y = true}};
  }
  return part;
}

section attack_cost_answer(const suite_cells& cells) {
  section part{.id = "attack-cost", .title = "What does an attack cost?"};
  data_table crafting{
      "generate",
      "Crafting colliding keys",
      {{"work", "Work"}, {"hash", "Hash"}, {"n", "Keys"}, {"keys_per_second", "Keys a second"}}};
  for (const suite_cell& each : cells.in("generate")) {
    crafting.rows.push_back({each.work, each.subject, each.size, 1e9 / each.samples->typical()});
  }
  data_table search{"search",
                    "Bucket search on all cores, beside the hash alone on one",
                    {{"work", "Work"},
                     {"hash", "Hash"},
                     {"buckets", "Buckets"},
                     {"tries_per_second", "Hashes a second"},
                     {"speedup", "Times the hash alone"}}};
  for (const suite_cell& each : cells.in("search")) {
    suite_cell alone = each;
    alone.work = "hash-alone";
    search.rows.push_back({each.work, each.subject, each.size, 1e9 / each.samples->typical(),
                           time_ratio(cells.peer_of(alone, each.subject), each.samples)});
  }
  part.tables = {crafting, search};
  std::erase_if(part.tables, [](const data_table& table) { return table.rows.empty(); });
  return part;
}

}  // namespace hashflood::detail
