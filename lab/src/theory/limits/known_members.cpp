// Adversaries who know the member in use, or a short list that holds it.
#include <cmath>
#include <numeric>

#include <hashflood/detail/adaptive/pigeonhole.hpp>
#include <hashflood/detail/modular.hpp>
#include <hashflood/detail/ordinary_keys.hpp>
#include <hashflood/detail/parallel.hpp>
#include <hashflood/detail/statistics.hpp>
#include <hashflood/detail/tables/expected_cost.hpp>
#include <hashflood/detail/theory/bucket_costs.hpp>
#include <hashflood/detail/theory/comparisons.hpp>

#include "theory/claim_checks.hpp"
#include "theory/settings.hpp"

namespace hashflood::detail::claim {
namespace {

/// A defense whose members are numbered; the adversary knows the first few.
struct numbered_members {
  const defense_entry& defense;
  std::uint64_t buckets;
  experiment_seed seed;

  std::vector<std::uint64_t> operator()(std::size_t member, const key_list& keys) const {
    return defense.buckets_of(keys, buckets, seed.derive(member));
  }
};

integer_keys keys_below(std::uint64_t count) {
  integer_keys keys(count);
  std::iota(keys.begin(), keys.end(), 0);
  return keys;
}

struct replayed_costs {
  std::uint64_t tries = 0;
  double known = 0;  ///< The least under any known member.
  double fresh = 0;  ///< The median under 31 others.
  double ideal = 0;
};

replayed_costs attack_known_members(const numbered_members& victim, std::size_t known, std::uint64_t count,
                                    integer_keys candidates, bool stays_known) {
  replayed_costs costs{.tries = candidates.size()};
  integer_keys found = collide_under_all(std::move(candidates), known, victim.buckets, victim);
  found.resize(count);
  const key_list keys = std::move(found);
  std::vector<double> hits(known + 31);
  for (std::size_t member = 0; member < hits.size(); ++member) {
    hits[member] = chained_hit_cost(victim(stays_known ? member % known : member, keys), victim.buckets);
  }
  const auto unknown = hits.begin() + static_cast<std::ptrdiff_t>(known);
  costs.known = *std::min_element(hits.begin(), unknown);
  costs.fresh = median({unknown, hits.end()});
  costs.ideal = ideal_chaining(static_cast<double>(count), static_cast<double>(victim.buckets)).hit;
  return costs;
}

/// One row per victim: flooded while its member is known, and sound once it is not.
section replay_section(std::vector<std::string> paragraphs, const column& victims,
                       const std::vector<std::string>& names, const std::vector<replayed_costs>& costs,
                       std::uint64_t count) {
  data_table table{"costs",
                   "Keys compared per hit, on the same crafted keys",
                   {victims,
                    {"tries", "Keys tried"},
                    {"known", "Seed known", column_role::count},
                    {"fresh", "Fresh secret", column_role::count},
                    {"ideal", "Ideal"}}};
  comparisons results;
  for (std::size_t i = 0; i < names.size(); ++i) {
    table.rows.push_back({names[i], costs[i].tries, costs[i].known, costs[i].fresh, costs[i].ideal});
    results.exact(names[i] + ", seed known", costs[i].known, relation::equals,
                  static_cast<double>(count + 1) / 2);
    results.exact(names[i] + ", fresh secret", costs[i].fresh, relation::at_most, 1.2 * costs[i].ideal);
  }
  return {
      .id = "",
      .title = "",
      .paragraphs = std::move(paragraphs),
      .tables = {std::move(table)},
      .findings = results.findings("A known seed floods, at (n+1)/2 per hit, and a fresh secret ends it")};
}

}  // namespace

section leaked_seed(const claim_settings& given) {
  const std::uint64_t count = setting_within("--count", given.count, 512, 64, 2'048);
  std::vector<numbered_members> victims;
  std::vector<std::string> names;
  for (const defense_entry& defense : defense_catalogue()) {
    // The oracle has no seed to leak, and the negative example falls without one.
    if (!defense.negative_example && defense.name != "random-oracle") {
      victims.push_back({defense, defense.fit_buckets(count), given.seed});
      names.emplace_back(defense.name);
    }
  }
  std::vector<replayed_costs> costs(victims.size());
  parallel_for(victims.size(), [&](std::size_t i) {
    costs[i] = attack_known_members(
        victims[i], 1, count, ordinary_integers(count * victims[i].buckets, 64, given.seed), given.broken);
  });
  return replay_section({"Adversary: has learnt the seed, from a log, a memory disclosure or a guess.",
                         fmt::format("Once its seed is known, even a strong hash is a fixed hash. The "
                                     "adversary put {} keys in one of m chains, with about m tries per key. "
                                     "The cure is a new secret, and guarded_map draws one by itself.",
                                     with_commas(count))},
                        {"defense", "Defense", column_role::key}, names, costs, count);
}

section small_seed_set(const claim_settings& given) {
  constexpr std::uint64_t count = 32;
  const numbered_members victim{defense_called("siphash13"), 16, given.seed};
  const std::size_t most_seeds = setting_within("--seeds", given.seeds, 4, 1, 4);
  std::vector<std::string> names(most_seeds);
  std::vector<replayed_costs> costs(most_seeds);
  parallel_for(most_seeds, [&](std::size_t i) {
    names[i] = counted(i + 1, "seed");
    costs[i] = attack_known_members(victim, i + 1, count, keys_below(count << 4 * (i + 1)), given.broken);
  });
  return replay_section(
      {"Adversary: knows that the seed is one of a few, but not which.",
       "Keep the largest bucket under the first seed, split it by the second, and so on. What remains "
       "collides under them all: here 32 keys in one of 16 chains, under SipHash-1-3. Each further seed "
       "costs the adversary m times the tries. The cure is a seed from a CSPRNG."},
      {"seeds", "Choice of", column_role::key}, names, costs, count);
}

section small_families(const claim_settings& given) {
  const unsigned key_bits = small_setting("--key-bits", given.key_bits, 16, 2, 22);
  const std::uint64_t universe = std::uint64_t{1} << key_bits;
  const std::uint64_t m =
      setting_within("--buckets", given.buckets, std::min<std::uint64_t>(4, universe / 2), 2, universe / 2);
  std::size_t t = 0;  // ⌊(log|U| − 1)/log m⌋, without rounding errors.
  std::uint64_t splits = 1;
  for (; splits * m <= universe / 2; splits *= m) {
    ++t;
  }
  const numbered_members victim{defense_called("siphash13"), m, given.seed};
  const key_list left = collide_under_all(keys_below(universe), given.broken ? t - 1 : t, m, victim);
  double flooded = 0;
  for (std::size_t member = 0; member < t; ++member) {
    const std::vector<std::uint64_t> homes = victim(member, left);
    flooded += std::equal(homes.begin() + 1, homes.end(), homes.begin()) ? 1 : 0;
  }
  const std::uint64_t p = prime_at_least(universe);
  comparisons results;
  results.exact("keys left after t splits, |U|/m^t", static_cast<double>(key_count(left)), relation::at_least,
                static_cast<double>(universe) / static_cast<double>(splits));
  results.exact("members under which all of them collide, t", flooded, relation::equals,
                static_cast<double>(t));
  results.exact("members of Carter-Wegman for these keys, m·t", static_cast<double>(p * (p - 1)),
                relation::at_least, static_cast<double>(m * t));
  return results.as_section(
      fmt::format("Take any t = ⌊(log|U| - 1)/log m⌋ members of any family: here {} of SipHash-1-3, with |U| "
                  "= 2^{} and m = {}. Keeping the largest bucket of each in turn leaves at least two keys "
                  "that collide under all t. So a universal family has at least m·t members.",
                  t, key_bits, m));
}

}  // namespace hashflood::detail::claim
