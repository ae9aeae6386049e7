#include <algorithm>
#include <atomic>

#include <hashflood/detail/check/judge_constants.hpp>
#include <hashflood/detail/experiments/sweep_plan.hpp>
#include <hashflood/detail/parallel.hpp>
#include <hashflood/detail/statistics.hpp>

namespace hashflood::detail {
namespace {

bool is_cheaper(const seeded_cost& a, const seeded_cost& b) { return a.cost < b.cost; }

operation_cost median_cost(const std::vector<trial_costs>& trials, operation kind) {
  const auto median_of = [&](std::optional<double> operation_cost::*figure) {
    std::vector<double> values;
    for (const trial_costs& each : trials) {
      if (const std::optional<double> value = each.of(kind).*figure) {
        values.push_back(*value);
      }
    }
    return values.empty() ? std::nullopt : std::optional(median(values));
  };
  return {median_of(&operation_cost::steps), median_of(&operation_cost::nanoseconds)};
}

std::optional<double> theory_for(const sweep_plan& plan, const series_plan& series,
                                 const sweep_point& point) {
  const table_entry& table = *series.table;
  const auto keys = static_cast<double>(point.keys);
  const auto buckets = static_cast<double>(point.costs.buckets.value_or(0));
  const bool is_exposed =
      series.role == series_role::crafted || (series.defense != nullptr && series.defense->negative_example);
  if (is_exposed && plan.attacks_own_hash) {
    return table.ideal != nullptr ? std::optional((keys + 1) / 2) : std::nullopt;
  }
  // No hash helps against markers, so a defense is predicted to fail there.
  const bool stays_flooded = series.role == series_role::defended && series.options.keeps_markers;
  if (series.role == series_role::crafted || stays_flooded) {
    const std::optional<double> attacked = plan.attack.predict(table, keys, buckets);
    if (attacked || table.design != table_design::unhashed) {
      return attacked;
    }
  } else if (is_exposed || (series.role == series_role::remedied && table.design == table_design::textbook)) {
    return std::nullopt;
  }
  if (table.ideal == nullptr || plan.attack.judged == operation::insert) {
    return std::nullopt;
  }
  const lookup_cost ideal = table.ideal(keys, buckets);
  return plan.attack.judged == operation::hit ? ideal.hit : ideal.miss;
}

std::optional<double> exponent_of(const std::vector<sweep_point>& points) {
  std::vector<double> sizes;
  std::vector<double> costs;
  for (const sweep_point& point : points) {
    sizes.push_back(static_cast<double>(point.keys));
    costs.push_back(point.cost);
  }
  // Between sizes that are close, chance decides the slope.
  return sizes.back() < 2 * sizes.front() ? std::nullopt : growth_exponent(sizes, costs);
}

/// Every trial of every series at one size, on all cores.
std::vector<std::vector<trial_costs>> run_size(const experiment& wanted, const sweep_plan& plan,
                                               const workload& crafted) {
  std::vector<std::vector<trial_costs>> costs;
  std::vector<std::pair<std::size_t, unsigned>> tasks;
  for (const series_plan& series : plan.series) {
    for (unsigned number = 0; number < series.trials; ++number) {
      tasks.emplace_back(costs.size(), number);
    }
    costs.emplace_back(series.trials);
  }
  std::atomic<std::uint64_t> done = 0;
  parallel_for(tasks.size(), [&](std::size_t task) {
    const auto [index, number] = tasks[task];
    const series_plan& series = plan.series[index];
    costs[index][number] = plan.run_trial(series, crafted, number);
    if (wanted.progress) {
      wanted.progress(std::string(wanted.table->name) + ", n = " + std::to_string(crafted.stored), ++done,
                      tasks.size());
    }
  });
  return costs;
}

sweep_point summarise(const sweep_plan& plan, const series_plan& series, std::uint64_t keys,
                      const std::vector<trial_costs>& trials) {
  sweep_point point{.keys = keys,
                    .costs = {median_cost(trials, operation::insert), median_cost(trials, operation::hit),
                              median_cost(trials, operation::miss), trials.front().buckets}};
  point.cost = point.costs.of(plan.attack.judged).steps.value();
  point.theory = theory_for(plan, series, point);
  for (unsigned number = 0; number < trials.size(); ++number) {
    point.trials.push_back(
        {plan.trial_seed(series, keys, number), trials[number].of(plan.attack.judged).steps.value()});
  }
  return point;
}

}  // namespace

double sweep_point::best() const { return std::min_element(trials.begin(), trials.end(), is_cheaper)->cost; }

double sweep_point::worst() const { return std::max_element(trials.begin(), trials.end(), is_cheaper)->cost; }

double sweep::slowdown(const sweep_series& measured) const {
  // A miss in an empty chain compares nothing, but still reads the bucket.
  return std::max(measured.points.back().cost, 1.0) / std::max(series.front().points.back().cost, 1.0);
}

bool sweep::floods(const sweep_series& measured) const {
  return slowdown(measured) >= checking::flood_slowdown &&
         measured.exponent.value_or(1) >= checking::flood_exponent;
}

sweep run_sweep(const experiment& wanted) {
  const sweep_plan plan(wanted);
  sweep result{wanted.table, &plan.attack, plan.attacks_own_hash ? "" : plan.hash.name, ""};
  for (const series_plan& series : plan.series) {
    result.series.push_back({series.role, series.label, std::vector<sweep_point>(plan.sizes.size())});
  }
  // From the largest down, so that a size with too few keys is refused before any waiting.
  for (std::size_t size = plan.sizes.size(); size-- > 0;) {
    const workload crafted = plan.craft(plan.sizes[size]);
    result.method = result.method.empty() ? crafted.method : result.method;
    const std::vector<std::vector<trial_costs>> costs = run_size(wanted, plan, crafted);
    for (std::size_t index = 0; index < costs.size(); ++index) {
      result.series[index].points[size] = summarise(plan, plan.series[index], plan.sizes[size], costs[index]);
    }
  }
  for (sweep_series& series : result.series) {
    series.exponent = exponent_of(series.points);
  }
  return result;
}

}  // namespace hashflood::detail
