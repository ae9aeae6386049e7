#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <hashflood/detail/statistics.hpp>
#include <hashflood/detail/text.hpp>

#include "benchmarks/answers.hpp"

namespace hashflood::detail {
namespace {

cell time_ratio(const benchmark_samples* samples, const benchmark_samples* peer) {
  return samples != nullptr && peer != nullptr ? cell(samples->typical() / peer->typical()) : cell();
}

data_table collapse_curves(const std::vector<suite_cell>& collapse) {
  data_table table{.id = "curves",
                   .title = "Time to insert and find one key",
                   .columns = {{"target", "Target"},
                               {"keys", "Keys"},
                               {"n", "Keys in the table, n"},
                               {"ns", "Nanoseconds per key"},
                               {"low", "Median − spread"},
                               {"high", "Median + spread"}},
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

/// The power of n with which the probes per hit grow. Nothing unless the sizes differ by a factor of two.
std::optional<double> probe_exponent(const std::vector<suite_cell>& collapse, const std::string& target,
                                     std::string_view keys) {
  std::vector<double> sizes;
  std::vector<double> probes;
  for (const suite_cell& each : collapse) {
    const auto counted_probes = each.samples->counters.find("probes");
    if (each.work == target && each.subject == keys && counted_probes != each.samples->counters.end()) {
      sizes.push_back(static_cast<double>(each.size));
      probes.push_back(counted_probes->second);
    }
  }
  return sizes.empty() || sizes.back() < 2 * sizes.front() ? std::nullopt : growth_exponent(sizes, probes);
}

/// The nearest of the classes with the exponents 0, 1/2 and 1.
cell complexity_class(std::optional<double> exponent) {
  if (!exponent) {
    return {};
  }
  if (*exponent < 0.25 || *exponent > 0.75) {
    return *exponent < 0.25 ? "O(1)" : "O(n)";
  }
  return "O(√n)";
}

data_table complexity_table(const std::vector<suite_cell>& collapse) {
  data_table table{"complexity",
                   "The cost of one lookup, from counted probes and not from time",
                   {{"target", "Table"},
                    {"ordinary", "Ordinary keys"},
                    {"crafted", "Crafted keys"},
                    {"defended", "Defended"}}};
  for (const suite_cell& each : collapse) {
    if (!table.rows.empty() && table.rows.back().front() == cell(each.work)) {
      continue;
    }
    std::vector<cell>& row = table.rows.emplace_back(1, each.work);
    for (const std::string_view keys : {"ordinary", "crafted", "defended"}) {
      row.push_back(complexity_class(probe_exponent(collapse, each.work, keys)));
    }
  }
  std::erase_if(table.rows,
                [](const std::vector<cell>& row) { return std::count(row.begin(), row.end(), cell()) == 3; });
  return table;
}

void add_growth(section& part, const std::vector<suite_cell>& collapse) {
  const data_table curves = collapse_curves(collapse);
  if (curves.rows.empty()) {
    return;
  }
  part.tables.insert(part.tables.end(), {complexity_table(collapse), curves});
  std::erase_if(part.tables, [](const data_table& table) { return table.rows.empty(); });
  part.charts = {{.title = curves.title,
                  .table = curves.id,
                  .x = "n",
                  .y = "ns",
                  .series = "keys",
                  .panel = "target",
                  .low = "low",
                  .high = "high",
                  .log_x = true,
                  .log_y = true,
                  .note = fmt::format("Whiskers show the spread over {}.",
                                      counted(collapse.front().samples->nanoseconds.size(), "run")),
                  .roles = {{"ordinary", key_role::ordinary},
                            {"crafted", key_role::crafted},
                            {"defended", key_role::defended}}}};
}

}  // namespace

section collapse_answer(const suite_cells& cells) {
  section part{.id = "collapse", .title = "How bad is the collapse?"};
  std::map<std::string, suite_cell> largest;
  for (const suite_cell& each : cells.in("collapse")) {
    if (each.subject == "crafted") {
      largest.insert_or_assign(each.work, each);
    }
  }
  data_table slowdown{"slowdown",
                      "",
                      {{"target", "Table"},
                       {"n", "Keys"},
                       {"ordinary_ns", "Ordinary, ns per key"},
                       {"crafted_ratio", "Crafted ÷ ordinary"},
                       {"defended_ratio", "Defended ÷ ordinary"}}};
  std::pair<bool, double> headline{false, 0};
  for (const auto& [target, crafted] : largest) {
    if (const benchmark_samples* ordinary = cells.peer_of(crafted, "ordinary")) {
      const cell ratio = time_ratio(crafted.samples, ordinary);
      slowdown.rows.push_back({target, crafted.size, ordinary->typical(), ratio,
                               time_ratio(cells.peer_of(crafted, "defended"), ordinary)});
      // A real container says more to a reader than a textbook table does.
      if (const std::pair rank(target.starts_with("std-"), ratio.number().value_or(0)); rank > headline) {
        headline = rank;
        part.paragraphs = {fmt::format("{} crafted keys made {} {} times slower than ordinary keys.",
                                       with_commas(crafted.size), target, ratio.display()),
                           "The time is for one insert and one lookup of each key. “Defended” is the same "
                           "crafted keys under a secret hash."};
      }
    }
  }
  if (!part.paragraphs.empty()) {
    part.tables = {slowdown};
  }
  add_growth(part, cells.in("collapse"));
  return part;
}

section attack_cost_answer(const suite_cells& cells) {
  section part{.id = "attack-cost", .title = "What does an attack cost?", .folded = true};
  data_table crafting{
      "generate",
      "Crafting colliding keys",
      {{"work", "Work"}, {"hash", "Hash"}, {"n", "Keys"}, {"keys_per_second", "Keys per second"}}};
  for (const suite_cell& each : cells.in("generate")) {
    crafting.rows.push_back({each.work, each.subject, each.size, 1e9 / each.samples->typical()});
  }
  data_table search{"search",
                    "Bucket search on all cores, compared with plain hashing on one core",
                    {{"work", "Work"},
                     {"hash", "Hash"},
                     {"buckets", "Buckets"},
                     {"tries_per_second", "Hashes per second"},
                     {"speedup", "Speed ÷ that of the hash alone"}}};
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
