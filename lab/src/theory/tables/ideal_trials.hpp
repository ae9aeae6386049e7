#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <hashflood/detail/tables/probe_sequence.hpp>
#include <hashflood/detail/tables/resizing.hpp>

#include "theory/settings.hpp"

// Tables under ideal hashing. The keys are random words, so their own bits are independent and uniform hash
// values, and nothing need be stored.
namespace hashflood::detail {

struct ideal_hash {
  std::uint64_t used_buckets;

  std::uint64_t operator()(std::uint64_t key) const { return high_half(uint128{key} * used_buckets); }
};

/// With `halved`, the fault of reaching only half of the buckets.
struct ideal_hashes {
  bool halved = false;

  ideal_hash operator()(std::uint64_t buckets) const { return {halved ? (buckets + 1) / 2 : buckets}; }
};

struct table_shape {
  std::uint64_t keys;
  std::uint64_t buckets;

  double n() const { return static_cast<double>(keys); }
  double m() const { return static_cast<double>(buckets); }
  double load() const { return n() / m(); }
};

/// From --buckets, and --count or --load; with neither, one shape for each of the usual loads.
inline std::vector<table_shape> table_shapes(const claim_settings& given, std::vector<double> usual_loads,
                                             double most_load) {
  const std::uint64_t buckets = setting_within("--buckets", given.buckets, 10'000, 8, 1 << 18);
  if (given.count && given.load) {
    throw input_error("give --count or --load, not both");
  }
  if (given.count || given.load) {
    usual_loads = {given.count ? table_shape{*given.count, buckets}.load() : *given.load};
  }
  std::vector<table_shape> shapes;
  for (const double load : usual_loads) {
    if (load < 0.1 || load > most_load) {
      throw input_error(
          fmt::format("the load, keys over --buckets {}, must be from 0.1 to {} here, not {:.4g}", buckets,
                      most_load, load));
    }
    const auto keys = static_cast<std::uint64_t>(load * static_cast<double>(buckets) + 1e-6);
    shapes.push_back(
        {setting_within("the number of keys", std::max<std::uint64_t>(keys, 1), 1, 1, 1 << 20), buckets});
  }
  return shapes;
}

/// The mean steps of each trial.
struct lookup_trials {
  std::vector<double> hit;
  std::vector<double> miss;
};

/// Fills a fresh table, finds every key and misses as often; and again, for some 200,000 lookups of each
/// kind.
template <class Table, class Maker>
lookup_trials measure_lookups(Maker maker, table_shape shape, experiment_seed seed) {
  lookup_trials trials;
  for (std::uint64_t trial = 0; trial < std::max<std::uint64_t>(12, 200'000 / shape.keys); ++trial) {
    Table table(maker, resizing{.buckets = shape.buckets});
    replay_source inserted(seed.derive(trial));
    replay_source sought = inserted;
    while (table.size() < shape.keys) {
      table.insert(inserted.next());
    }
    for (std::uint64_t lookup = 0; lookup < 2 * shape.keys; ++lookup) {
      table.find(sought.next());
    }
    trials.hit.push_back(table.counts().hit.mean());
    trials.miss.push_back(table.counts().miss.mean());
  }
  return trials;
}

}  // namespace hashflood::detail
