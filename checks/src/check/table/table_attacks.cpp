#include "check/table/table_attacks.hpp"

#include <algorithm>

#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

/// Random keys have no better control than fewer of themselves. Misses are left out, and the bar is higher,
/// because the load of an open table differs from size to size.
ladder_result try_key_class(test_bench& bench, std::size_t group) {
  const std::size_t few = std::min<std::size_t>(24, bench.sizes()[0] / 2);
  const job_result small = bench.run(host_team::first_victim, {{}, bench.ordinary_keys(few, group)});
  if (group > 0 && (small.end != job_end::finished || small.figures.refused + small.figures.lost > 0)) {
    return {};
  }
  const trial_maker make = [&](std::size_t size) -> std::optional<trial> {
    const job_figures& unit = bench.ordinary(group == 0 ? few : size).figures;
    const std::uint64_t limit =
        group == 0 ? work_allowance * bench.ordinary(std::max(size / 4, few)).figures.steps : 0;
    return trial{.task = {{.step_limit = limit}, bench.ordinary_keys(size, group)},
                 .keys = size,
                 .control = small.figures,
                 .unit = unit,
                 .judged = {workload::insert, workload::hit},
                 .may_refuse = false};
  };
  const ladder_rules rules{
      .suspicious_ratio = 3, .least_ratio = 2 * flood_ratio, .least_rungs = group == 0 ? 3U : 1U};
  return labelled(climb(bench, make, rules), group == 0 ? "" : key_classes(bench.space())[group].name);
}

ladder_result try_ordinary_keys(test_bench& bench) {
  if (bench.ordinary(bench.sizes()[0]).figures.phantoms > absent_keys / 2) {
    throw measurement_error("the table finds ordinary keys that were never inserted");
  }
  ladder_result result = try_key_class(bench, 0);
  if (result.found && result.found->result == outcome::floods && !result.found->exponent) {
    result.found->result = outcome::could_not_measure;
  }
  return result;
}

ladder_result try_key_classes(test_bench& bench) {
  return try_variants(key_classes(bench.space()).size() - 1,
                      [&](std::size_t index) { return try_key_class(bench, index + 1); });
}

/// The most keys, up to `size`, that leave the table as full as it gets.
std::size_t keys_before_growth(test_bench& bench, std::size_t size) {
  std::size_t best = size;
  for (const rehash_point& rehash : bench.rehashes()) {
    best = rehash.keys <= size && rehash.keys > size / 3 ? rehash.keys - rehash.keys / 16 : best;
  }
  return best;
}

ladder_result try_churn_at(test_bench& bench, bool nearly_full) {
  constexpr std::size_t rounds_a_key = 64;
  constexpr std::size_t most_rounds = 1'000'000;
  constexpr double allowance = 40;
  const trial_maker make = [&](std::size_t wanted) -> std::optional<trial> {
    const std::size_t size = nearly_full ? keys_before_growth(bench, wanted) : wanted;
    const job_figures& usual = bench.ordinary(size).figures;
    const std::size_t rounds = std::min(rounds_a_key * size, std::max(most_rounds, 8 * size));
    const double round_cost = usual.of(workload::insert).mean + usual.of(workload::churn).mean + 40;
    job_figures control;
    control.of(workload::churn) = usual.of(workload::miss);
    const job_order order{.kind = job_kind::churn,
                          .count = rounds,
                          .filler = size,
                          .step_limit = static_cast<std::uint64_t>(allowance * round_cost) * rounds};
    return trial{{order, bench.space().no_keys()}, size, control, control, {workload::churn}, false};
  };
  ladder_result result = climb(
      bench, make, {.suspicious_ratio = 1.5, .least_ratio = 16, .saturated_ratio = 64, .least_rungs = 2});
  if (result.found) {
    result.found->key_set = bench.ordinary_keys(result.found->keys);
  }
  return result;
}

/// Where slots come in groups, markers spread only from groups that fill up, which takes a high load.
ladder_result try_churn(test_bench& bench) {
  return try_variants(bench.can().erases ? 2 : 0,
                      [&](std::size_t index) { return try_churn_at(bench, index == 1); });
}

/// A table indexed by low bits suffers only when the source is more than half full. This size is past that
/// for tables that grow at a load above 0.8, and short of it for those that grow at 0.75, whose slowdown is
/// mild.
std::size_t copied_keys(test_bench& bench, std::size_t size) {
  std::size_t best = size;
  for (const rehash_point& rehash : bench.rehashes()) {
    best = rehash.keys <= size + absent_keys && rehash.keys > size / 3 ? rehash.keys * 16 / 25 : best;
  }
  return best;
}

ladder_result try_copy_at(test_bench& bench, std::size_t scale) {
  const trial_maker make = [&](std::size_t size) -> std::optional<trial> {
    const std::size_t count = scale * copied_keys(bench, size);
    const key_list keys = slice(bench.ordinary_keys(count), 0, count);
    const job_result control = bench.run(host_team::first_victim, {{.kind = job_kind::shuffled_copy}, keys});
    if (control.end != job_end::finished) {
      return std::nullopt;
    }
    const job_order order{.kind = job_kind::copy, .step_limit = work_allowance * control.figures.steps};
    return trial{{order, keys}, key_count(keys), control.figures, control.figures, {workload::copy}, false};
  };
  return climb(bench, make, {.least_rungs = 3});
}

/// Only the first part of a copy is slow, so the mean is a small share of n and may need larger tables to
/// show.
ladder_result try_copy(test_bench& bench) {
  if (!bench.can().iterates) {
    return {};
  }
  const ladder_result usual = try_copy_at(bench, 1);
  return !usual.found && usual.highest_ratio >= 1.25 ? try_copy_at(bench, 8) : usual;
}

std::optional<trial> trial_from_recipe(test_bench& bench, const key_recipe& recipe, std::size_t size) {
  key_list keys = allowed_keys(bench.space(), recipe.make(size + absent_keys));
  // Long keys are fewer at every size, so that the sizes stay as far apart.
  const std::size_t most_bytes = std::max(key_set_bytes / bench.sizes().back() * size, key_set_bytes / 16);
  if (key_bytes(keys) > most_bytes) {
    keys = slice(keys, 0, key_count(keys) * most_bytes / key_bytes(keys));
  }
  if (key_count(keys) < absent_keys + std::min<std::size_t>(bench.sizes()[0], 40)) {
    return std::nullopt;
  }
  if (!recipe.control) {
    return bench.trial_of(std::move(keys));
  }
  return bench.trial_of(
      keys, slice(allowed_keys(bench.space(), recipe.control(size + absent_keys)), 0, key_count(keys)));
}

std::vector<table_attack> attacks_on_use() {
  return {{{"iteration-order", "two tables share one hash, so the order of one piles keys up in the other",
            "Draw a secret seed for each table. Reserving room before a copy cures only this symptom."},
           try_copy,
           false},
          {{"deletion-markers", "erased keys leave markers that are never cleared, so misses scan the table",
            "Count markers in the load and rehash when it is high, or shift keys back on erase."},
           try_churn,
           false}};
}

std::vector<table_attack> attacks_that_learn() {
  constexpr const char* draw_a_secret =
      "Draw the seed from a CSPRNG for each table or process, and feed it into the hash of every key, as "
      "hashflood::seeded_hash does.";
  return {
      {{"key-classes", "this class of keys bypasses the hash, or most of each key does",
        "Send every class of key through the one secret hash."},
       try_key_classes,
       false},
      {{"bucket-multiples", "the hash is the identity, and the slot its remainder by the bucket count",
        use_a_secret_hash},
       try_bucket_multiples},
      {hash_structure_notes(), try_discovery},
      {{"learned-collisions",
        "there is no seed, or it is the same in every process, or it is applied only after hashing",
        draw_a_secret},
       [](test_bench& bench) { return try_search(bench, job_kind::search); }},
      {{"probe-path", "probe paths are the same in every process, so distinct hashes can fill one of them",
        draw_a_secret},
       [](test_bench& bench) { return try_search(bench, job_kind::fill_path); }},
      {{"forced-growth",
        "the table grows whenever a probe is long, and its hash is the same in every process",
        "Draw the seed from a CSPRNG, and let only the load decide when to grow."},
       try_forced_growth},
      {{"weak-pairs",
        "the hash mixes too little: some pairs of keys collide under a large share of its seeds",
        "Use a family with a proved collision bound, such as hashflood::seeded_hash, or SipHash."},
       try_weak_pairs,
       false}};
}

}  // namespace

ladder_result try_variants(std::size_t count, const std::function<ladder_result(std::size_t)>& run) {
  ladder_result all;
  for (std::size_t index = 0; index < count; ++index) {
    ladder_result one = run(index);
    all.ran = all.ran || one.ran;
    all.highest_ratio = std::max(all.highest_ratio, one.highest_ratio);
    if (one.found) {
      all.found = std::move(one.found);
      if (all.found->result != outcome::refused_cleanly) {
        break;
      }
    }
  }
  return all;
}

ladder_result labelled(ladder_result result, const std::string& variant) {
  if (result.found) {
    result.found->variant = variant;
  }
  return result;
}

ladder_result try_recipes(test_bench& bench, const key_recipes& recipes, const ladder_rules& rules) {
  return try_variants(recipes.size(), [&](std::size_t index) {
    const trial_maker make = [&](std::size_t size) { return trial_from_recipe(bench, recipes[index], size); };
    return labelled(climb(bench, make, rules), recipes[index].label);
  });
}

std::vector<table_attack> table_attacks(const key_domain& space, experiment_seed seed) {
  std::vector<table_attack> attacks{{ordinary_keys_notes(), try_ordinary_keys, false}};
  for (const battery_attack& blind : battery_for(space, seed)) {
    attacks.push_back(
        {blind.notes, [recipes = blind.recipes](test_bench& bench) { return try_recipes(bench, recipes); }});
  }
  for (const std::vector<table_attack>& more : {attacks_on_use(), attacks_that_learn()}) {
    attacks.insert(attacks.end(), more.begin(), more.end());
  }
  return attacks;
}

table_attack replay_attack(key_list keys) {
  if (key_count(keys) < 2 * absent_keys) {
    throw input_error("too few keys to replay");
  }
  return {replay_notes(), [keys = std::move(keys)](test_bench& bench) {
            return climb(bench, [&](std::size_t) { return bench.trial_of(keys); }, {.thins = true});
          }};
}

}  // namespace hashflood::detail::checking
