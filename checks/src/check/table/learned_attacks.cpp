#include <algorithm>
#include <cmath>
#include <sstream>

#include <fmt/format.h>

#include "check/table/table_attacks.hpp"

// Attacks that study the adversary's copy of the table first.
namespace hashflood::detail::checking {
namespace {

double correlation(const std::vector<std::uint64_t>& first, const std::vector<std::uint64_t>& second) {
  if (first.size() != second.size() || first.empty()) {
    return 0;
  }
  double x = 0;
  double y = 0;
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    const auto a = static_cast<double>(static_cast<std::int64_t>(first[i]));
    const auto b = static_cast<double>(static_cast<std::int64_t>(second[i]));
    x += a;
    y += b;
    xx += a * a;
    xy += a * b;
    yy += b * b;
  }
  const auto n = static_cast<double>(first.size());
  const double spread = std::sqrt((n * xx - x * x) * (n * yy - y * y));
  return spread > 0 ? (n * xy - x * y) / spread : 0;
}

/// Whether the same misses are dear in the adversary's table and in a victim's. If not, nothing that is
/// learned from the one holds for the other, and the search is saved. The bar is 5 sigma for independent
/// seeds.
bool places_keys_alike(test_bench& bench, std::size_t group) {
  const key_class looked_at = key_classes(bench.space())[group];
  const std::size_t probes =
      looked_at.look == key_class::shape::text && looked_at.size > 64 && group > 0 ? 512 : 2048;
  const auto alike = [&] {
    const job task{{.kind = job_kind::trace,
                    .first_table = true,
                    .count = probes,
                    .filler = std::min(bench.sizes()[1] * 2 / 3, probes / 3),
                    .group = group}};
    return correlation(bench.run(host_team::adversary, task).values,
                       bench.run(host_team::first_victim, task).values) >
           5 / std::sqrt(static_cast<double>(probes));
  };
  if (bench.team().hosts() == host_team::origin::forks && !alike()) {
    return false;
  }
  bench.team().complete();
  return alike();
}

const std::vector<std::size_t>& classes_placed_alike(test_bench& bench) {
  std::optional<std::vector<std::size_t>>& alike = bench.alike_classes();
  if (!alike) {
    alike.emplace();
    // A table with no secret for ordinary keys has none for the others, so they would add nothing.
    for (std::size_t group = 0;
         group < key_classes(bench.space()).size() && *alike != std::vector<std::size_t>{0}; ++group) {
      if (places_keys_alike(bench, group)) {
        alike->push_back(group);
      }
    }
  }
  return *alike;
}

/// Sizes between which the table does not rehash.
job_order order_for(test_bench& bench, job_kind learner, std::size_t size) {
  const std::size_t hot_keys = std::min<std::size_t>(size / 4, 64);
  job_order order{.kind = learner,
                  .first_table = true,
                  .count = size,
                  .filler = learner == job_kind::search ? size - hot_keys : size / 4};
  std::size_t previous = 0;
  for (const rehash_point& rehash : bench.rehashes()) {
    if (learner == job_kind::search && rehash.keys > order.filler && rehash.keys <= size) {
      order.count = rehash.keys - 1;
      order.filler = std::max(previous, order.count - std::min(hot_keys, order.count));
      break;
    }
    if (learner == job_kind::fill_path && rehash.keys > size / 4 && previous < 3 * size / 4) {
      order.filler = std::max<std::size_t>(previous, 1);
      order.count = std::min(previous + (rehash.keys - previous) * 4 / 5, 3 * size / 2);
    }
    previous = rehash.keys;
  }
  return order;
}

std::optional<trial> learn(test_bench& bench, const job_order& order) {
  job_result learned = bench.run(host_team::adversary, {order});
  if (key_count(learned.keys) == 0) {
    return std::nullopt;
  }
  if (learned.end != job_end::finished) {
    append_keys(learned.keys,
                distinct_keys(bench.space(), key_classes(bench.space()).front(), absent_keys,
                              bench.seed().derive(4000)),
                0, absent_keys);
  }
  std::optional<trial> replay =
      key_count(learned.keys) > absent_keys ? bench.trial_of(std::move(learned.keys)) : std::nullopt;
  if (replay) {
    replay->task.order.first_table = true;
  }
  return replay;
}

std::string spell_difference(uint128 difference) {
  return high_half(difference) == 0
             ? fmt::format("0x{:x}", low_half(difference))
             : fmt::format("0x{:x}{:016x}", high_half(difference), low_half(difference));
}

}  // namespace

ladder_result try_bucket_multiples(test_bench& bench) {
  const key_domain& space = bench.space();
  if (space.form == key_form::string || bench.can().parses || bench.rehashes().empty() ||
      bench.rehashes().back().buckets == 0) {
    return {};
  }
  const auto multiples = [&](std::size_t count) {
    std::uint64_t buckets = 1;
    for (const rehash_point& rehash : bench.rehashes()) {
      buckets = rehash.keys + absent_keys <= count ? rehash.buckets : buckets;
    }
    integer_keys keys(count);
    for (std::size_t i = 0; i < count; ++i) {
      keys[i] = space.form == key_form::floating_point ? space.float_pattern(static_cast<double>(i * buckets))
                                                       : uint128{i} * buckets;
    }
    return keys;
  };
  return try_recipes(bench, {{"multiples of the live bucket count", multiples}});
}

ladder_result try_discovery(test_bench& bench) {
  if (!bench.can().hashes) {
    return {};
  }
  const job_result found = bench.run(
      host_team::adversary, {{.kind = job_kind::discover, .count = bench.sizes().back() + absent_keys}});
  key_recipes recipes;
  std::istringstream descriptions(found.text);
  std::size_t first = 0;
  for (const std::uint64_t size : found.values) {
    std::string description;
    std::getline(descriptions, description);
    recipes.push_back({description, [&found, first, size](std::size_t count) {
                         return slice(found.keys, first, std::min<std::size_t>(count, size));
                       }});
    first += size;
  }
  ladder_result result = try_recipes(bench, recipes, {.learned = true});
  result.ran = result.ran || found.end == job_end::finished;
  return result;
}

ladder_result try_search(test_bench& bench, job_kind learner) {
  if (bench.can().parses) {
    return {};
  }
  const std::vector<key_class> classes = key_classes(bench.space());
  const std::vector<std::size_t>& alike = classes_placed_alike(bench);
  ladder_result result = try_variants(alike.size(), [&](std::size_t index) {
    const trial_maker make = [&](std::size_t size) {
      job_order order = order_for(bench, learner, size);
      order.group = alike[index];
      return learn(bench, order);
    };
    return labelled(climb(bench, make, {.suspicious_ratio = 1.5, .thins = true, .learned = true}),
                    "chosen among " + classes[alike[index]].name + " by their cost in another instance");
  });
  result.ran = true;
  return result;
}

ladder_result try_forced_growth(test_bench& bench) {
  if (bench.can().parses) {
    return {};
  }
  const std::vector<std::size_t>& alike = classes_placed_alike(bench);
  ladder_result result = try_variants(alike.size(), [&](std::size_t index) {
    const trial_maker make = [&](std::size_t size) -> std::optional<trial> {
      const job_order order{.kind = job_kind::force_growth,
                            .first_table = true,
                            .count = bench.sizes()[1] * 3 / 5,
                            .group = alike[index]};
      return size == bench.sizes()[0] ? learn(bench, order) : std::nullopt;
    };
    return climb(bench, make, {.learned = true});
  });
  result.ran = true;
  return result;
}

ladder_result try_weak_pairs(test_bench& bench) {
  // Without a seed there is no rate over seeds, and the search has the last word.
  if (bench.can().parses || classes_placed_alike(bench) == std::vector<std::size_t>{0}) {
    return {};
  }
  // Just after a rehash, when homes are free and the next rehash is far.
  const auto rehash =
      std::find_if(bench.rehashes().begin(), bench.rehashes().end(),
                   [](const rehash_point& point) { return point.keys >= 90 && point.keys < 500; });
  const bool grows = rehash != bench.rehashes().end();
  job_order order{.kind = job_kind::find_pair, .filler = grows ? rehash->keys : 90};
  const job_result found = bench.run(host_team::adversary, {order});
  if (found.values.size() != 2) {
    return {.ran = found.end == job_end::finished};
  }
  order.kind = job_kind::rate_pair;
  order.difference = join_halves(found.values[0], found.values[1]);
  evidence weak{.keys = order.filler + 1,
                .variant = "keys that differ by XOR " + spell_difference(order.difference)};
  const auto too_often = [&](std::size_t victim) {
    order.seed = bench.seed().derive(5000 + victim).value();
    job_result rated = bench.run(victim, {order});
    if (rated.values.size() != 4 || rated.values[1] == 0) {
      return false;
    }
    const double least = lower_confidence_bound(rated.values[0], rated.values[1]);
    const double usual = static_cast<double>(rated.values[2]) / static_cast<double>(rated.values[3]);
    // A table that filters by a tag charges nothing for a shared bucket, and so shows far fewer than 1 in m.
    const bool sharing_costs = !grows || usual * 10 * static_cast<double>(order.filler) >= 1;
    if (!sharing_costs || least < std::max(0.1, 12 * usual)) {
      return false;
    }
    weak.key_set = std::move(rated.keys);
    weak.remark =
        fmt::format("{} of {} such pairs shared a bucket (at least {:.1f}%, at 5 sigma); control {:.2f}%",
                    rated.values[0], rated.values[1], 100 * least, 100 * usual);
    return true;
  };
  if (!too_often(host_team::first_victim) || !confirmed(bench, too_often)) {
    return {.ran = true};
  }
  weak.work = workload::miss;
  note_confirmation(bench, weak, true);
  return {.ran = true, .found = std::move(weak)};
}

}  // namespace hashflood::detail::checking
