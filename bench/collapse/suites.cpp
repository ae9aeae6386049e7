// The cells of the demo's opening story under Google Benchmark: collapse/TARGET/KEYS/n. Each iteration fills
// a table and finds every key. The trial times just that, so making keys and counting steps cost nothing.
#include "suites.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <memory>

#include <benchmark/benchmark.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/sweep_plan.hpp>

namespace hashflood::bench {
namespace {

struct collapse_target {
  std::string_view name;
  std::string_view hash;  ///< Empty: std::unordered_map with its own.
  std::string_view defense;
  key_kind keys = key_kind::integer;
  std::int64_t most_keys = 32'000;
};

constexpr std::array<collapse_target, 5> collapse_targets{
    {{"division", "division", "carter-wegman"},
     {"multiplication", "multiplication", "carter-wegman"},
     {"linear", "linear", "carter-wegman"},
     {"std-unordered-map", "", "seeded-hash"},
     {"std-unordered-map-strings", "", "seeded-hash", key_kind::string, 8000}}};

detail::experiment experiment_for(const collapse_target& target) {
  return {.table = &detail::find_named(detail::table_catalogue(),
                                       target.hash.empty() ? "std-unordered-map" : "chained", "table"),
          .hash = target.hash.empty() ? std::nullopt
                                      : std::optional(detail::hash_choice{std::string(target.hash)}),
          .keys = target.keys,
          .defenses = {&detail::find_named(detail::defense_catalogue(), target.defense, "defense")}};
}

/// One target's keys and trials, made when first needed and kept between Google Benchmark's calls.
class collapse_cells {
 public:
  explicit collapse_cells(const collapse_target& target) : wanted_(experiment_for(target)), plan_(wanted_) {}

  void run(benchmark::State& state, std::size_t series) {
    const auto keys = static_cast<std::uint64_t>(state.range(0));
    if (!crafted_.contains(keys)) {
      crafted_[keys] = plan_.craft(keys);
    }
    const unsigned trial = median_trial(series, keys);
    for ([[maybe_unused]] auto iteration : state) {
      const detail::trial_costs costs = plan_.run_trial(plan_.series[series], crafted_[keys], trial);
      state.SetIterationTime((*costs.insert.nanoseconds + *costs.hit.nanoseconds) *
                             static_cast<double>(keys) / 1e9);
      state.counters["probes"] = *costs.hit.steps;
    }
    state.SetItemsProcessed(state.iterations() * state.range(0));
  }

 private:
  /// A family is timed on its median member, as it is judged.
  unsigned median_trial(std::size_t series, std::uint64_t keys) {
    const detail::series_plan& planned = plan_.series[series];
    const auto [known, is_new] = median_trials_.try_emplace({series, keys}, 0);
    if (is_new && planned.trials > 1) {
      std::vector<std::pair<double, unsigned>> costs;
      costs.reserve(planned.trials);
      for (unsigned trial = 0; trial < planned.trials; ++trial) {
        costs.emplace_back(*plan_.run_trial(planned, crafted_[keys], trial).hit.steps, trial);
      }
      std::sort(costs.begin(), costs.end());
      known->second = costs[costs.size() / 2].second;
    }
    return known->second;
  }

  detail::experiment wanted_;
  detail::sweep_plan plan_;
  std::map<std::uint64_t, detail::workload> crafted_;
  std::map<std::pair<std::size_t, std::uint64_t>, unsigned> median_trials_;
};

}  // namespace

void register_collapse_suite() {
  constexpr std::array<std::string_view, 3> series_names{"ordinary", "crafted", "defended"};
  for (const collapse_target& target : collapse_targets) {
    const auto cells = std::make_shared<collapse_cells>(target);
    for (std::size_t series = 0; series < series_names.size(); ++series) {
      const std::string name =
          "collapse/" + std::string(target.name) + "/" + std::string(series_names[series]);
      auto* suite = benchmark::RegisterBenchmark(
          name.c_str(), [cells, series](benchmark::State& state) { cells->run(state, series); });
      for (std::int64_t keys = 500; keys <= target.most_keys; keys *= 4) {
        suite->Arg(keys);
      }
      suite->UseManualTime();
    }
  }
}

}  // namespace hashflood::bench
