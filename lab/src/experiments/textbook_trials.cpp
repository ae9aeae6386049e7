// The textbook tables hold each key's number in the workload, and look its hash up in a batch made
// beforehand. The counts are those of the real keys, one instantiation serves every hash and defense, and no
// key pays for a virtual call.
#include <numeric>

#include <hashflood/detail/tables/chained_table.hpp>
#include <hashflood/detail/tables/open_table.hpp>
#include <hashflood/detail/uniform.hpp>

#include "experiments/table_trials.hpp"

namespace hashflood::detail {
namespace {

using key_number = std::uint32_t;

struct batch_homes {
  const trial* run;
  unsigned table_number;

  auto operator()(std::uint64_t buckets) const {
    return [homes = run->hashing.homes(run->work.keys, buckets, table_number)](key_number key) {
      return homes[key];
    };
  }
};

struct batch_probe_starts {
  const trial* run;
  unsigned table_number;

  auto operator()(std::uint64_t buckets) const {
    return [homes = run->hashing.homes(run->work.keys, buckets, table_number),
            steps = run->hashing.steps(run->work.keys, buckets, table_number)](key_number key) {
      return probe_start(homes[key], steps[key]);
    };
  }
};

template <class Table>
concept numbered_table = requires(Table table, key_number key) {
  table.insert(key);
  table.counts();
};

/// Stops once markers have taken every empty slot, since more churn would change nothing.
template <numbered_table Table>
void churn(Table& table, const workload& work) {
  for (auto key = static_cast<key_number>(work.stored + work.absent); key < key_count(work.keys); ++key) {
    if constexpr (requires { table.marker_count(); }) {
      if (table.size() + table.marker_count() == table.bucket_count()) {
        return;
      }
    }
    table.insert(key);
    table.erase(key);
  }
}

operation_cost cost_with_hashing(const tally& counted, std::optional<double> time, double hashing_time) {
  return time ? operation_cost{counted.mean(), *time + hashing_time} : operation_cost{};
}

template <numbered_table Table>
trial_costs fill_and_search(Table& table, const std::vector<key_number>& order, const workload& work,
                            double hashing_time) {
  stopwatch clock;
  for (const key_number key : order) {
    table.insert(key);
  }
  tally inserts = table.counts().insert;
  inserts.steps += table.counts().rehash.steps;
  trial_costs costs{.insert = cost_with_hashing(inserts, clock.lap(work.stored), hashing_time)};
  churn(table, work);
  clock.lap(0);
  for (key_number key = 0; key < work.stored; ++key) {
    table.find(key);
  }
  costs.hit = cost_with_hashing(table.counts().hit, clock.lap(work.stored), hashing_time);
  for (std::size_t key = work.stored; key < work.stored + work.absent; ++key) {
    table.find(static_cast<key_number>(key));
  }
  costs.miss = cost_with_hashing(table.counts().miss, clock.lap(work.absent), hashing_time);
  costs.buckets = table.bucket_count();
  return costs;
}

/// `make_table(table_number, policy)` gives an empty table.
template <std::invocable<unsigned, resizing> MakeTable>
trial_costs measure_numbered(const trial& run, MakeTable make_table) {
  std::vector<key_number> order(run.work.stored);
  std::iota(order.begin(), order.end(), 0);
  stopwatch clock;
  auto table = make_table(0, resizing{.buckets = run.buckets});
  const double hashing_time = clock.lap(key_count(run.work.keys)).value_or(0);
  if (run.work.copy == copy_order::none) {
    return fill_and_search(table, order, run.work, hashing_time);
  }
  for (const key_number key : order) {
    table.insert(key);
  }
  order = table.keys();
  if (replay_source source(run.hashing.seed); run.work.copy == copy_order::shuffled) {
    shuffle(order, source);
  }
  resizing growing{.max_load = 0.75};
  if (run.hashing.defense != nullptr) {
    growing.fit = run.hashing.defense->fit_buckets;
  }
  auto copy = make_table(1, run.options.reserves_for_copy ? resizing{.buckets = run.buckets} : growing);
  return fill_and_search(copy, order, run.work, 0);
}

template <probing Kind, bucket_hash_maker<key_number> Maker>
trial_costs measure_open(const trial& run) {
  return measure_numbered(run, [&](unsigned table_number, resizing policy) {
    return open_table<Kind, key_number, Maker>({&run, table_number}, policy,
                                               run.options.keeps_markers ? markers::kept : markers::cleared);
  });
}

}  // namespace

trial_costs measure_chained(const trial& run) {
  return measure_numbered(run, [&](unsigned table_number, resizing policy) {
    return chained_table<key_number, batch_homes>({&run, table_number}, policy);
  });
}

trial_costs measure_linear_probing(const trial& run) {
  return measure_open<probing::linear, batch_homes>(run);
}

trial_costs measure_quadratic_probing(const trial& run) {
  return measure_open<probing::quadratic, batch_homes>(run);
}

trial_costs measure_double_hashing(const trial& run) {
  return measure_open<probing::double_hashing, batch_probe_starts>(run);
}

}  // namespace hashflood::detail
